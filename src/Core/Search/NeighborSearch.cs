using System.Numerics;
using SignFull.Core.Common;

namespace SignFull.Core.Search;

/// <summary>Searches an index with one batch of queries after another, and hands out hits query by query.</summary>
internal sealed class NeighborSearch(INeighborIndex index, SearchOptions options)
{
    private readonly QueryRuns _runs = new(Math.Min(options.Top ?? int.MaxValue, index.Count));

    /// <param name="barred">The rows that a query may not find, such as itself.</param>
    public IEnumerable<(int Query, Hit[] Hits)> Search(Queries queries, Work work, Func<int, int[]>? barred = null) =>
        _runs.Search(queries.Count, (start, count) => barred is null
            ? index.Search(queries.Slice(start, count), options, work)
            : SearchWithout([.. Enumerable.Range(start, count).Select(barred)], queries.Slice(start, count), work));

    /// <summary>Searches for more than the top, so that it is still full once the barred rows are taken out.</summary>
    private Hit[][] SearchWithout(int[][] barred, Queries queries, Work work)
    {
        int top = options.Top ?? int.MaxValue;
        var found = new Hit[queries.Count][];
        int Extra(int query) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(barred[query].Length, 1));
        foreach (IGrouping<int, int> alike in Enumerable.Range(0, queries.Count).GroupBy(Extra))
        {
            int[] which = [.. alike];
            SearchOptions longer = options.Top is null
                ? options
                : options with { Top = int.CreateSaturating((long)top + alike.Key) };
            Hit[][] hits = index.Search(which.Length == queries.Count ? queries : queries.Pick(which), longer, work);
            foreach ((int query, Hit[] best) in which.Zip(hits))
            {
                found[query] = [.. best.Where(hit => !barred[query].Contains(hit.Index)).Take(top)];
            }
        }

        return found;
    }
}
