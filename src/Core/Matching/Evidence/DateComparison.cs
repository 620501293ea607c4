using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Evidence;

internal static class DateComparison
{
    /// <summary>
    /// Whether two spellings can be one date: one without its time, or with day and month the other way round.
    /// </summary>
    public static bool MayBeOne(ParsedDate one, ParsedDate other)
    {
        bool isSameTime = one.Second < 0 || other.Second < 0
            || (one.Second / 60 == other.Second / 60 && one.Second % 60 * (other.Second % 60) == 0);
        bool mayBeSwapped = one.MayBeSwapped != other.MayBeSwapped;
        return isSameTime && (IsSameDay(one, other) || (mayBeSwapped && IsSameDay(one, other.Swapped)));
    }

    public static void Fill(ref Comparison result, ParsedDate one, ParsedDate other)
    {
        int equal = (one.Year == other.Year ? 1 : 0) + (one.Month == other.Month ? 1 : 0)
            + (one.Day == other.Day ? 1 : 0);
        result[Clue.PartsEqual] = IsSameDay(one, other.Swapped) ? 1 : equal / 3f;
        result[Clue.Distance] = Bits.Log2(1 + Math.Abs(one.Days - other.Days)) / 12;
    }

    private static bool IsSameDay(ParsedDate one, ParsedDate other) =>
        (one.Year, one.Month, one.Day) == (other.Year, other.Month, other.Day);
}
