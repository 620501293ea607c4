using SignFull.Core.Matching.Grouping;
using static System.FormattableString;

namespace SignFull.Core.Matching;

/// <summary>What happened in a run, in a few lines for a person.</summary>
internal static class Summaries
{
    public static string OfGroups(long rows, long duplicates, long groups, IReadOnlyList<ColumnUse> columns) => With(
        $"{Count(rows, "row")}: "
            + (duplicates == 0
                ? "no duplicates."
                : $"{Count(duplicates, "duplicate")} in {Count(groups, "group")}."), columns);

    public static string OfGroups(Groups groups, IReadOnlyList<ColumnUse> columns)
    {
        int[] keepers = Array.ConvertAll(groups.Duplicates(), row => groups.Keeper[row]);
        return OfGroups(groups.Keeper.Length, keepers.Length, keepers.Distinct().Count(), columns);
    }

    public static string OfPairs(long rows, long pairs, IReadOnlyList<ColumnUse> columns) =>
        With($"{Count(rows, "row")}: {Count(pairs, "matching pair")}.", columns);

    public static string OfJoin(
        long rows, long referenceRows, IEnumerable<Pair> matches, IReadOnlyList<ColumnUse> columns)
    {
        int matched = matches.DistinctBy(pair => pair.Row).Count();
        string partners = Invariant($"{matched:N0} with a partner, {rows - matched:N0} without");
        return With(Invariant($"{Count(rows, "row")} against {referenceRows:N0}: {partners}."), columns);
    }

    public static string OfKnown(long known, long changed) =>
        Invariant($"Already in the store: {Count(known, "id")}, {changed:N0} with new content.");

    private static string Count(long count, string thing) => Invariant($"{count:N0} {thing}{(count == 1 ? "" : "s")}");

    private static string With(string counts, IReadOnlyList<ColumnUse> columns) =>
        string.Join(Environment.NewLine, [counts, .. columns.Count > 0 ? ColumnUse.Describe(columns) : []]);
}
