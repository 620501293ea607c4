using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Search.Reference;

/// <summary>Takes every cosine, for rows too few to repay an index.</summary>
internal sealed class ExhaustiveIndex(ReferenceRows rows) : INeighborIndex
{
    public const int MaxRows = 64;

    /// <summary>One thread's turn. The few queries of a small group then start no other thread.</summary>
    private const int TurnQueries = 64;

    public int Count => rows.Count;

    public Hit[][] Search(Queries queries, SearchOptions options, Work work)
    {
        VectorBatch asking = queries.Rows!;
        RowVector[] stored = [.. Enumerable.Range(0, Count).Select(row => rows[row])];
        var found = new Hit[asking.Count][];
        work.For((asking.Count + TurnQueries - 1) / TurnQueries, turn =>
        {
            int end = Math.Min(asking.Count, (turn + 1) * TurnQueries);
            for (int query = turn * TurnQueries; query < end; query++)
            {
                found[query] = asking.IsBlank(query) ? [] : Best(new(asking, query), stored, options);
            }
        });
        return found;
    }

    private static Hit[] Best(RowVector query, RowVector[] stored, SearchOptions options)
    {
        var hits = new HitList(options.Top ?? int.MaxValue, options.Floor);
        for (int row = 0; row < stored.Length; row++)
        {
            if (!stored[row].Batch.IsBlank(stored[row].Row))
            {
                hits.Offer(new Hit(row, query.Cosine(stored[row])));
            }
        }

        return hits.BestFirst();
    }
}
