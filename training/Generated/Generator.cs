namespace SignFull.Training;

/// <summary>
/// Makes up a file of one kind of thing, with copies that are the same and look-alikes that are not.
/// Each instance draws its own size, columns, rate of copies and level of noise.
/// </summary>
internal abstract class Generator(Dice dice)
{
    protected Dice Dice => dice;

    /// <summary>The chance that a copy has some one kind of difference.</summary>
    protected double Noise { get; } = 0.05 + (0.3 * dice.Unit() * dice.Unit());

    /// <summary>The names of all the cells that a thing has.</summary>
    protected abstract string[] Cells { get; }

    /// <param name="size">About how many rows.</param>
    /// <param name="copyShare">The chance of each further copy; null to draw it.</param>
    public LabelledSet Make(int size, double? copyShare = null)
    {
        int[] shown = [.. ChooseColumns().Select(name => Array.IndexOf(Cells, name))];
        double copies = copyShare ?? CopyShare();
        double lookAlikes = LookAlikeShare();
        string[] Shown(string[] thing) => Array.ConvertAll(shown, cell => thing[cell]);

        // Two things that the shown columns cannot tell apart would be a label that nobody could get right.
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        (List<string[]> things, List<string[]> rows, List<int> entities) = ([], [], []);
        for (int tries = 0; rows.Count < size && tries < 4 * size; tries++)
        {
            string[] thing = things.Count > 0 && dice.Chance(lookAlikes)
                ? LookAlike([.. things[^(1 + dice.Next(Math.Min(things.Count, 3)))]])
                : New();
            if (!seen.Add(Identity(thing, Shown(thing))))
            {
                continue;
            }

            things.Add(thing);
            for (int row = 0; row == 0 || (row < 20 && dice.Chance(copies)); row++)
            {
                rows.Add(Shown(Finish(row == 0 ? [.. thing] : Copy([.. thing]))));
                entities.Add(things.Count - 1);
            }
        }

        bool hasNames = dice.Chance(0.7);
        return new(GetType().Name, [.. shown.Select((cell, at) => hasNames ? Cells[cell] : $"c{at}")], [.. rows],
            [.. entities]);
    }

    protected virtual double CopyShare() => dice.Chance(0.12) ? 0 : 0.03 + (0.75 * dice.Unit() * dice.Unit());

    protected virtual double LookAlikeShare() => dice.Chance(0.15) ? 0 : 0.02 + (0.8 * dice.Unit() * dice.Unit());

    /// <summary>What no two things may share.</summary>
    protected virtual string Identity(string[] thing, string[] shown) => string.Join('|', shown);

    protected abstract IEnumerable<string> ChooseColumns();

    protected abstract string[] New();

    /// <summary>Changes a thing into another that is easily taken for it.</summary>
    protected abstract string[] LookAlike(string[] thing);

    /// <summary>Changes a thing as somebody who entered it again might.</summary>
    protected abstract string[] Copy(string[] thing);

    /// <summary>What happens to every row.</summary>
    protected virtual string[] Finish(string[] thing) => thing;

    protected IEnumerable<string> Some(double share, params string[] names) => names.Where(_ => dice.Chance(share));

    protected string Sometimes(string value, Func<string, string> change, double factor = 1) =>
        dice.Chance(factor * Noise) ? change(value) : value;

    protected string Retype(string value) =>
        Sometimes(Sometimes(value, dice.Mistype), text => text.ToUpperInvariant(), 0.5);

    protected string Street() => FormattableString.Invariant($"{1 + dice.Next(dice.Chance(0.5) ? 120 : 9000)} {dice.Skewed(Streets)} {dice.Pick("Street|Road|Avenue|Lane|Court|Drive")}");

    protected string Phone() => $"{2 + dice.Next(8)}{dice.Digits(2)}-{dice.Digits(3)}-{dice.Digits(4)}";

    protected string Date(int firstYear, int years) =>
        FormattableString.Invariant($"{firstYear + dice.Next(years)}-{1 + dice.Next(12):00}-{1 + dice.Next(28):00}");

    protected string[] Towns { get; } = Dice.Many(3 + dice.Next(dice.Chance(0.5) ? 15 : 400), dice.Word);

    private string[] Streets { get; } = Dice.Many(10 + dice.Next(dice.Chance(0.3) ? 30 : 3000), dice.Word);
}
