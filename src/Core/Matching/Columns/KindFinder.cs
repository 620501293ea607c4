using System.Buffers;
using SignFull.Core.Features.Text.Cleaning;

namespace SignFull.Core.Matching.Columns;

/// <summary>Tells what each column holds from its values, with its name as a hint.</summary>
internal static class KindFinder
{
    private const double Most = 0.6;

    // The list of given names is short, so a column of them need not have many that are on it.
    private const double ManyNames = 0.35;

    private static readonly SearchValues<char> SpaceOrDigit = SearchValues.Create(" 0123456789");
    private static readonly SearchValues<char> PhoneMarks = SearchValues.Create("+( -./");
    private static readonly SearchValues<char> PhoneLetters = SearchValues.Create("0123456789 +-()./");
    private static readonly SearchValues<char> NumberLetters = SearchValues.Create("0123456789.,'");

    /// <summary>Sets the kind that a column's own values show, and reads them.</summary>
    public static void Settle(SampledColumn column)
    {
        ColumnKind kind = ByShape(column);
        bool isLog =
            kind == ColumnKind.Text && column.Share(value => value.Contains(' ') && Stamps.MarkALog(value)) >= 0.5;
        column.Column = column.Column with
        {
            Kind = kind,
            IsDayFirst = kind == ColumnKind.Date && ParsedDate.AreDayFirst(column.Examples) == true,
        };
        column.Clean(cleaning => cleaning with { DropsStamps = isLog });
        if (kind == ColumnKind.Text && !isLog)
        {
            column.Column = column.Column with { Kind = ByWords(column) };
        }
    }

    /// <summary>Sets the kinds that only the other columns can show.</summary>
    public static void SettleTogether(SampledColumn[] columns)
    {
        for (int at = 0; at < columns.Length
            && !Array.Exists(columns, column => column.Kind == ColumnKind.Surname); at++)
        {
            SampledColumn? beside = columns[at].Kind != ColumnKind.GivenName ? null
                : new[] { at + 1, at - 1 }.Select(columns.ElementAtOrDefault).FirstOrDefault(MayBeSurname);
            beside?.Column = beside.Column with { Kind = ColumnKind.Surname };
        }

        bool hasPeople =
            Array.Exists(columns, column => column.Kind is >= ColumnKind.GivenName and <= ColumnKind.FullName);
        foreach (SampledColumn column in columns.Where(column => column.Kind == ColumnKind.Date))
        {
            if (column.Has(Hint.Birth) || (hasPeople && !column.Has(Hint.Audit | Hint.Event) && AreLongAgo(column)))
            {
                column.Column = column.Column with { Kind = ColumnKind.BirthDate };
            }
        }
    }

    public static bool IsEmail(string value) =>
        value.IndexOf('@') is > 0 and int at && value.IndexOf('.', at) > at + 1 && value.AsSpan().Count(' ') <= 2;

    private static ColumnKind ByShape(SampledColumn column)
    {
        if (column.Share(IsEmail) >= Most)
        {
            return ColumnKind.Email;
        }

        if (column.Share(value => ParsedDate.Read(value, false) is { IsValid: true }) >= Most)
        {
            return ColumnKind.Date;
        }

        bool isPhoneLike = column.Share(IsPhone) >= Most && !column.Has(Hint.Identifier | Hint.Key);
        if (isPhoneLike && (column.Has(Hint.Phone) || column.Share(IsSpelledAsPhone) >= 0.3))
        {
            return ColumnKind.Phone;
        }

        if (column.Share(IsNumber) >= 0.8)
        {
            bool hasFractions = column.Share(value => value.AsSpan().ContainsAny(".,$€£")) >= 0.3;
            return hasFractions || column.Has(Hint.Amount) ? ColumnKind.Amount
                : column.Share(value => value.Length >= 5) >= Most ? ColumnKind.Code
                : ColumnKind.Number;
        }

        return ColumnKind.Text;
    }

    private static ColumnKind ByWords(SampledColumn column)
    {
        Field[] fields = [.. column.Fields.OfType<Field>().Take(1000)];
        double Share(Func<Field, bool> test) => fields.Count(test) / Math.Max(fields.Length, 1.0);
        double words = fields.Sum(field => field.Words.Length) / Math.Max(fields.Length, 1.0);
        double names = Share(field => Array.Exists(field.Words, word => word.Name > 0));
        double digits = Share(field => Array.Exists(field.Words, word => word.HasDigits));
        double streets = Share(field => Array.Exists(field.Words, word => word.Role == WordRole.Street));
        bool isShortWords = words < 1.6 && digits < 0.2;
        bool isFew = column.Filled >= 20 && column.Chance > 0.04 && column.Distinctness < 0.25;
        return column switch
        {
            _ when isShortWords && column.Has(Hint.Surname) => ColumnKind.Surname,
            _ when isShortWords && (column.Has(Hint.GivenName) || (names >= ManyNames && !isFew)) =>
                ColumnKind.GivenName,
            _ when isFew && words < 12 => ColumnKind.Category,
            _ when words < 14 && streets >= (column.Has(Hint.Address) ? 0.15 : 0.5) => ColumnKind.Address,
            _ when words <= 3.5 && names >= ManyNames && digits < 0.1 => ColumnKind.FullName,
            _ when digits >= 0.7 && column.Share(
                value => value.AsSpan().Count(' ') <= (value.Length <= 10 ? 1 : 0)) >= 0.8 => ColumnKind.Code,
            _ => ColumnKind.Text,
        };
    }

    private static bool MayBeSurname(SampledColumn? column) =>
        column is { Kind: ColumnKind.Text } && column.Share(value => !value.AsSpan().ContainsAny(SpaceOrDigit)) >= 0.75;

    private static bool AreLongAgo(SampledColumn column)
    {
        ParsedDate[] dates = [.. column.Fields.Take(1000).Select(field => field?.Date).OfType<ParsedDate>()];
        return 2 * dates.Count(date => date is { Year: < 2005, Second: < 0 }) > dates.Length;
    }

    private static bool IsPhone(string value)
    {
        ReadOnlySpan<char> number =
            value.AsSpan(0, value.AsSpan().IndexOfAny("xXeE") is > 6 and int end ? end : value.Length);
        int digits = number.ToString().Count(char.IsAsciiDigit);
        bool isDecimalOrAddress = number.Count('.') is 1 or 3 && !number.ContainsAny(" -(");
        return digits is >= 7 and <= 15 && !number.ContainsAnyExcept(PhoneLetters) && !isDecimalOrAddress;
    }

    private static bool IsSpelledAsPhone(string value) =>
        value.AsSpan().ContainsAny(PhoneMarks)
            ? value is not [_, _, _, '-', _, _, '-', _, _, _, _]
            : value is ['0', not '0', ..];

    private static bool IsNumber(string value)
    {
        ReadOnlySpan<char> digits = value.AsSpan().Trim(" +-\u2212()$€£¥");
        bool isDotted = digits.Count('.') > 2 && !digits.Contains(',');
        return digits.ContainsAnyInRange('0', '9') && !digits.ContainsAnyExcept(NumberLetters) && !isDotted;
    }
}
