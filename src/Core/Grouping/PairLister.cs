using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Grouping;

/// <summary>Lists every pair over the threshold once, a few at a time however many there are.</summary>
internal sealed class PairLister(SketchedRows sketched, DistinctRows distinct, NeighborGraph graph, bool[] crowded, double threshold, double? recall, Work work)
{
    public IEnumerable<Pair> List()
    {
        foreach (int row in distinct.Rows)
        {
            Neighbor[] earlier = Array.FindAll(graph[row].ToArray(), other => other.Row < row && other.Similarity >= threshold && !(crowded[row] && crowded[other.Row]));
            foreach (Pair pair in Expand(row, distinct.Repeats[row] > 0 ? [new(row, 1), .. earlier] : earlier))
            {
                yield return pair;
            }
        }

        // The graph may lack pairs between crowded rows, so those are searched again without a limit.
        foreach (int[] part in CandidateFinder.Partition(Array.FindAll(distinct.Rows, row => crowded[row]), sketched.GroupKeys))
        {
            foreach (var batch in new RowScan(sketched, part, threshold, recall, top: null).Run(part, "Listing pairs", work))
            {
                var confirmed = new Neighbor[batch.Length][];
                work.For(batch.Length, i => confirmed[i] = Confirm(batch[i].Row, batch[i].Proposed));
                foreach (Pair pair in batch.Index().SelectMany(query => Expand(query.Item.Row, confirmed[query.Index])))
                {
                    yield return pair;
                }
            }
        }
    }

    private Neighbor[] Confirm(int row, int[] proposed)
    {
        RowVector vector = sketched.Vectors.Of(row);
        return [.. proposed.Where(other => other < row).Order()
            .Select(other => new Neighbor(other, vector.Cosine(sketched.Vectors.Of(other))))
            .Where(other => other.Similarity >= threshold)];
    }

    // A pair of distinct rows stands for every pair of their repeats.
    private IEnumerable<Pair> Expand(int row, Neighbor[] others) => others.Length == 0 ? [] :
        from other in others
        from member in distinct.Members(row)
        from partner in distinct.Members(other.Row).TakeWhile(partner => other.Row != row || partner < member)
        select new Pair(Math.Max(member, partner), Math.Min(member, partner), other.Similarity);
}
