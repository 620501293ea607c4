using SignFull.Core.Matching.Columns;

namespace SignFull.Training;

/// <summary>Contacts, with spouses, twins, parents, flatmates and namesakes among them.</summary>
internal sealed class People(Dice dice) : Generator(dice)
{
    private const int First = 0, Last = 1, Email = 2, Tel = 3, Address = 4, City = 5, Zip = 6, Born = 7, Number = 8,
        Name = 9, Firm = 10;

    private static readonly string[][] NameLines =
        [.. GivenNames.Lines().Select(line => line.TrimStart('=').Split(' '))];
    private static readonly string[][] Nicknames =
        [.. GivenNames.Lines().Where(line => line.StartsWith('=')).Select(line => line[1..].Split(' '))];

    private readonly string[] _given = Dice.Many<string>(
        dice.Chance(0.4) ? 40 + dice.Next(60) : 1500,
        dice.Chance(0.2) ? dice.Word : () => dice.Chance(0.2) ? dice.Word()
            : dice.Chance(0.5) ? dice.Pick(Nicknames)[0] : dice.Pick(dice.Pick(NameLines[^20..])));

    private readonly string[] _surnames = Dice.Many(dice.Chance(0.3) ? 60 + dice.Next(200) : 20_000, dice.Word);
    private readonly string[] _firms =
        Dice.Many(10 + dice.Next(300), () => $"{dice.Word()} {dice.Pick("Ltd|Inc|GmbH|Group")}");
    private readonly double _blanks = dice.Chance(0.5) ? 0 : 0.25 * dice.Unit();
    private bool _hasIdentifier, _hasBirthDate, _hasEmail, _hasOnlyNames;

    protected override string[] Cells { get; } =
        ["First", "Last", "Email", "Phone", "Street", "City", "Zip", "Born", "SSN", "Name", "Company"];

    protected override IEnumerable<string> ChooseColumns()
    {
        string[] names = Dice.Chance(0.7) ? ["First", "Last"] : ["Name"];
        string[] place = Dice.Chance(0.7) ? ["Street", .. Some(0.7, "City", "Zip")] : [.. Some(0.3, "City")];
        string[] all =
            [.. names, .. Some(0.5, "Email", "Phone"), .. place, .. Some(0.35, "Born"),
                .. Some(0.12, "SSN", "Company")];
        (_hasBirthDate, _hasEmail, _hasOnlyNames) =
            (all.Contains("Born"), all.Contains("Email"),
                !all.Intersect(["Email", "Phone", "Street", "Born", "SSN"]).Any());
        _hasIdentifier = _hasEmail || _hasBirthDate || all.Contains("SSN");
        return all;
    }

    protected override string[] New()
    {
        string[] person = new string[Cells.Length];
        (person[First], person[Last], person[Firm]) =
            (Dice.Skewed(_given), Dice.Skewed(_surnames), Dice.Skewed(_firms));
        Move(person);
        return Renew(person);
    }

    protected override string[] LookAlike(string[] person)
    {
        (string born, string email, string given) = (person[Born], person[Email], person[First]);
        int kind = Dice.Next(10);
        if (kind == 0 && !_hasOnlyNames)
        {
            Move(person);
            person[Firm] = Dice.Skewed(_firms);
        }
        else if (kind == 1 && (_hasBirthDate || Dice.Chance(0.7)))
        {
            // A child of the same name. Without a birth date, only the suffix of each can tell them apart.
            person[Last] = _hasBirthDate && Dice.Chance(0.5) ? person[Last] : NextGeneration(person[Last]);
        }
        else
        {
            person[First] = OtherName(given, isClose: kind == 2);
            person[Last] = kind == 3 ? Dice.Skewed(_surnames) : person[Last];
            person[Tel] = Dice.Chance(0.6) ? person[Tel] : Phone();
        }

        Renew(person);
        person[Born] = kind is 2 or 4 ? born : person[Born];
        person[Email] = kind == 5 && Dice.Chance(0.4) ? email : person[Email];
        return person;
    }

    protected override string[] Copy(string[] person)
    {
        if (_hasEmail && Dice.Chance(Noise / 4))
        {
            return [.. person.Select((cell, at) => at == Email || (at <= Last && Dice.Chance(0.5)) ? cell : "")];
        }

        if (_hasIdentifier && Dice.Chance(Noise))
        {
            string phone = person[Tel];
            Move(person);
            person[Tel] = Dice.Chance(0.4) ? phone : person[Tel];
        }
        else
        {
            person[Email] = Sometimes(person[Email], _ => Mailbox(person), _hasOnlyNames ? 0 : 0.5);
            person[Tel] = Sometimes(person[Tel], _ => Phone(), 0.3);
            person[Last] = Sometimes(person[Last], _ => Dice.Skewed(_surnames), _hasIdentifier ? 0.1 : 0);
        }

        person[First] =
            Sometimes(Sometimes(person[First], Nickname, 1.5), name => $"{name[0]}.", _hasOnlyNames ? 0 : 0.5);
        person[Address] = Sometimes(person[Address], street => $"{street} Apt {1 + Dice.Next(20)}", 0.3);
        (person[First], person[Last]) = Dice.Chance(Noise / 4)
            ? (person[Last], person[First])
            : (person[First], person[Last]);
        foreach (int cell in (int[])[First, Last, Address, City, Firm])
        {
            person[cell] = Retype(person[cell]);
        }

        foreach (int cell in (int[])[Email, Tel, Zip, Born, Number])
        {
            person[cell] = Sometimes(Sometimes(person[cell], Dice.Mistype, 0.25), _ => "", 0.6);
        }

        return person;
    }

    protected override string[] Finish(string[] person)
    {
        person[Name] = Dice.Chance(0.1) ? $"{person[Last]}, {person[First]}" : $"{person[First]} {person[Last]}".Trim();
        return [.. person.Select((cell, at) => at is > Last and not Name && Dice.Chance(_blanks) ? "" : cell)];
    }

    private static string NextGeneration(string surname) =>
        surname.EndsWith(" Sr.", StringComparison.Ordinal) ? $"{surname[..^4]} Jr."
            : surname.EndsWith(" Jr.", StringComparison.Ordinal) ? $"{surname[..^4]} III" : surname;

    private static bool AreRelated(string name, string other) =>
        name.Equals(other, StringComparison.OrdinalIgnoreCase)
            || Array.Exists(Nicknames, line => line.Contains(name) && line.Contains(other));

    private string[] Renew(string[] person)
    {
        (person[Born], person[Number], person[Email]) = (Date(1935, 70), Dice.Digits(9), Mailbox(person));
        person[Last] += !person[Last].Contains(' ') && Dice.Chance(0.02) ? " Sr." : "";
        person[Name] = $"{person[First]} {person[Last]}";
        return person;
    }

    private void Move(string[] person)
    {
        (person[Address], person[City], person[Tel]) = (Street(), Dice.Skewed(Towns), Phone());
        person[Zip] = $"{100 + Array.IndexOf(Towns, person[City])}{Dice.Next(3)}{Dice.Digits(1)}";
    }

    private string Mailbox(string[] person)
    {
        (string given, string surname) = (person[First], person[Last].Split(' ')[0]);
        string local =
            Dice.Pick([$"{given}.{surname}", $"{given[0]}{surname}", $"{given}.{surname}", $"{given}{surname[0]}"]);
        return $"{local}{(Dice.Chance(0.6) ? Dice.Digits(2) : "")}@{Dice.Pick("mail|post|inbox|web")}.example".ToLowerInvariant();
    }

    // Twins are often named alike.
    private string OtherName(string name, bool isClose)
    {
        string[] others =
            [.. Dice.Many(isClose ? 40 : 6, () => Dice.Pick(_given))
                .Where(other => !AreRelated(name, other)), Dice.Word()];
        return isClose ? others.MaxBy(other => other.AsSpan().CommonPrefixLength(name))! : others[0];
    }

    private string Nickname(string name) =>
        Array.Find(Nicknames, line => line[0] == name) is { } names ? Dice.Pick(names) : name;
}
