namespace SignFull.Core.Matching.Scoring;

/// <summary>The judged pairs of one run, each with the log-odds of its own columns.</summary>
/// <param name="Pairs">In a join, each has the row of the first input first.</param>
internal sealed record PairGraph(Pair[] Pairs, int RowCount, FileHabits Habits)
{
    /// <summary>So many of the last rows are a store's records, of whose own pairs only a few are here.</summary>
    public int StoredCount { get; init; }
}
