using System.Globalization;

namespace SignFull.Core.Matching.Columns;

/// <summary>The looks of values that a program made up to tell its rows apart.</summary>
internal static class KeyShapes
{
    private const double Nearly = 0.9;

    public static bool AreGuids(SampledColumn column) =>
        column.Share(value => Guid.TryParse(value, out _)
            || (value.Length is > 36 and < 120 && !value.Contains(' ') && HoldsGuid(value))) >= Nearly;

    /// <summary>Long runs of letters and digits with no words in them: hashes, etags and the like.</summary>
    public static bool AreRandom(SampledColumn column) => column.Share(IsRandom) >= 0.8;

    /// <summary>Single tokens that no two rows share.</summary>
    public static bool AreUnique(SampledColumn column) =>
        column.Kind is ColumnKind.Code or ColumnKind.Number or ColumnKind.Text
        && column.Filled >= 2 && column.Distinctness >= 0.98
        && column.Share(
            value => !value.Contains(' ') && (value.AsSpan().ContainsAnyInRange('0', '9') || IsRandom(value))) >= 0.8;

    /// <summary>One prefix, and then numbers with few gaps. Small letters make it a name, as in web001.</summary>
    /// <param name="rowCount">Of the whole input, of which the column is a sample.</param>
    public static bool AreRunning(SampledColumn column, long rowCount)
    {
        var numbers = new List<long>();
        var prefixes = new HashSet<string>(StringComparer.Ordinal);
        foreach (string value in column.Examples)
        {
            int start = value.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1;
            if (!long.TryParse(value.AsSpan(start), NumberStyles.None, CultureInfo.InvariantCulture, out long number))
            {
                return false;
            }

            numbers.Add(number);
            prefixes.Add(value[..start]);
        }

        bool isName = prefixes.Any(prefix => prefix is [.., >= 'a' and <= 'z']);
        return numbers.Count >= 2 && prefixes.Count == 1 && !isName && numbers.Max() - numbers.Min() < 3 * rowCount;
    }

    private static bool HoldsGuid(string value) =>
        Enumerable.Range(0, value.Length - 35)
            .Any(at => value[at + 8] == '-' && Guid.TryParseExact(value.AsSpan(at, 36), "D", out _));

    private static bool IsRandom(string value)
    {
        static int Class(char letter) => char.IsAsciiDigit(letter) ? 0 : char.IsAsciiLetterUpper(letter) ? 1 : 2;
        string plain = string.Concat(value.Where(char.IsAsciiLetterOrDigit));
        int changes =
            Enumerable.Range(1, Math.Max(plain.Length - 1, 0)).Count(at => Class(plain[at]) != Class(plain[at - 1]));
        return plain.Length >= 12 && !value.Contains(' ') && 4 * changes >= plain.Length;
    }
}
