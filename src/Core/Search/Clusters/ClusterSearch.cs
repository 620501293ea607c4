using SignFull.Core.Common;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// Searches the clusters near each query, on all threads. Hits do not depend on the threads, the instruction set, or
/// how the queries are batched.
/// </summary>
internal sealed class ClusterSearch(ClusteredRows rows)
{
    /// <summary>With fewer rows, reading them all costs less than finding out which need not be read.</summary>
    public const int MinRows = 4096;

    /// <summary>A thread takes at most this many queries through the clusters together.</summary>
    public const int TurnQueries = 8192;

    /// <summary>
    /// Fewer than this spend more time on unpacking than on multiplying, so a second thread gains nothing.
    /// </summary>
    private const int LeastTurnQueries = 12;

    private readonly Dictionary<SearchOptions, double> _reaches = [];

    /// <summary>The reach that gives the recall asked for; with none, the one that misses nothing.</summary>
    public double ReachFor(SearchOptions options, Work work)
    {
        if (options.Recall is not < 1 || rows.Layout.Members.Length < MinRows)
        {
            return rows.SafeReach;
        }

        return _reaches.TryGetValue(options, out double reach)
            ? reach
            : _reaches[options] = ClusterReach.Measure(rows, options, work);
    }

    /// <param name="queryAt">Makes a query, or null for one that gets no hits. It is called on any thread.</param>
    public Hit[][] Search(int count, Func<int, ClusterQuery?> queryAt, SearchOptions options, Work work) =>
        Search(count, queryAt, options, ReachFor(options, work), work);

    public Hit[][] Search(int count, Func<int, ClusterQuery?> queryAt, SearchOptions options, double reach, Work work)
    {
        int rounds = ((count - 1) / (TurnQueries * work.Threads)) + 1;
        int length = Math.Max(((count - 1) / (rounds * work.Threads)) + 1, LeastTurnQueries);
        var found = new Hit[count][];
        work.For((count + length - 1) / length, turn =>
        {
            int first = turn * length;
            ClusterQuery?[] queries = [.. Enumerable.Range(first, Math.Min(length, count - first)).Select(queryAt)];
            Hit[][] hits = new ClusterScan(rows, [.. queries.OfType<ClusterQuery>()], options, reach, work).Run();
            for (int i = 0, next = 0; i < queries.Length; i++)
            {
                found[first + i] = queries[i] is null ? [] : hits[next++];
            }
        }, "Searching");
        return found;
    }
}
