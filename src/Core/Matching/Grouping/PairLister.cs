using SignFull.Core.Common;
using SignFull.Core.Matching.Candidates;

namespace SignFull.Core.Matching.Grouping;

/// <summary>Lists every pair that matches once, a few at a time however many there are.</summary>
internal sealed class PairLister(DistinctRows distinct, NeighborGraph graph, PairJudge judge)
{
    /// <param name="crowded">Rows between which the graph may lack pairs, and which are left out.</param>
    public IEnumerable<Pair> List(bool[]? crowded = null) =>
        from row in distinct.Rows
        from pair in PairsOf(row, crowded)
        from each in Expand(pair)
        select each;

    /// <summary>Searches the crowded rows again, without a limit on their pairs.</summary>
    public IEnumerable<Pair> ListCrowded(
        SketchedRows sketched, JudgedRows rows, bool[] crowded, double? recall, Work work)
    {
        int[] all = Array.FindAll(distinct.Rows, row => crowded[row]);
        foreach (int[] part in CandidateFinder.Partition(all, sketched.GroupKeys))
        {
            var scan = new RowScan(sketched, part, judge.Radius, recall, top: null, work);
            foreach (ulong[] proposed in scan.Pairs("Listing pairs", work))
            {
                foreach (Pair pair in rows.Confirm(proposed).SelectMany(pairs => pairs).SelectMany(Expand))
                {
                    yield return pair;
                }
            }
        }
    }

    private List<Pair> PairsOf(int row, bool[]? crowded)
    {
        List<Pair> pairs = distinct.Repeats[row] > 0 ? [new(row, row, 1, judge.Certainty)] : [];
        foreach (Neighbor other in graph[row])
        {
            bool isListedLater = crowded is not null && crowded[row] && crowded[other.Row];
            if (other.Row < row && judge.Accepts(other.Judgement) && !isListedLater)
            {
                pairs.Add(new(row, other.Row, other.Similarity, other.LogOdds));
            }
        }

        return pairs;
    }

    // A pair of distinct rows stands for every pair of their repeats.
    private IEnumerable<Pair> Expand(Pair pair) =>
        distinct.Repeats[pair.Row] + distinct.Repeats[pair.EarlierRow] == 0 ? [pair] : AmongRepeats(pair);

    private IEnumerable<Pair> AmongRepeats(Pair pair) =>
        from member in distinct.Members(pair.Row)
        from partner in distinct.Members(pair.EarlierRow).TakeWhile(partner => pair.EarlierRow != pair.Row || partner < member)
        select pair with { Row = Math.Max(member, partner), EarlierRow = Math.Min(member, partner) };
}
