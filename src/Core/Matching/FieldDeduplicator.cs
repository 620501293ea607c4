using SignFull.Core.Common;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>Turns a run's verdicts into groups and keepers.</summary>
internal sealed class FieldDeduplicator(FieldRun run, DedupOptions options, Work work) : IDeduplicator
{
    private double? _threshold;

    public IReadOnlyList<ColumnUse> Columns => ColumnUse.Of(run.Search.Model);

    public double Threshold => _threshold ??= ThresholdOf(run.Search, run.Input.First, options, work);

    /// <summary>
    /// The one that matching by cosine would choose, for scripts that read and pin it. Where that would see other
    /// vectors it takes a second pass, which a large input is spared: its own vectors stand in.
    /// </summary>
    public static double ThresholdOf(FieldSearch search, RowTable rows, DedupOptions options, Work work)
    {
        bool hasSameVectors = search.Model.CleansOnlyNumbers && options.Model is null && options.GroupBy.Count == 0;
        return hasSameVectors || rows.Count > MatchModel.ScanRows
            ? search.Neighbors.ChooseThreshold(rows.Count)
            : ChooseByCosine(rows, options, work);
    }

    public Groups Group()
    {
        // The system takes nearly as long to supply the pages for a million rows as the linkage takes.
        Task<Groups> blank = Task.Run(() => new Groups(run.Input.Rows.Count, hasProbabilities: true));
        int[][] all = run.Linkage.GroupsOf(run.Distinct);
        Groups groups = blank.GetAwaiter().GetResult();
        var picker = new KeeperPicker(run.Input.First, options, run.Search.Model, run.Keepers);
        work.For(all.Length, at =>
        {
            int keeper = picker.Pick(all[at], run.Search.Sketched.Vectors);
            foreach (int standIn in all[at])
            {
                if (run.Distinct.StandIn(standIn) == standIn)
                {
                    Join(groups, standIn, keeper);
                }
            }
        }, "Choosing keepers");
        return groups;
    }

    public IEnumerable<Pair> Pairs() =>
        new PairLister(
            run.Distinct, new NeighborGraph(run.Input.Rows.Count, [run.Verdicts.Pairs]), run.Search.Judge).List();

    /// <summary>Gives a row and its repeats their keeper, which may be one of them.</summary>
    private void Join(Groups groups, int standIn, int keeper)
    {
        Pair pair = run.PairOf(standIn, keeper);
        foreach (int row in run.Distinct.Members(standIn))
        {
            (groups.Keeper[row], groups.Similarity[row], groups.Probability![row]) =
                (keeper, pair.Similarity, row == keeper ? 1 : Bits.ToProbability(pair.LogOdds));
        }
    }

    private static double ChooseByCosine(RowTable rows, DedupOptions options, Work work)
    {
        Matrix matrix = CosineMatrix.Fit(rows, options, work);
        return new Deduplicator(
            rows, matrix, new() { GroupBy = options.GroupBy, AlwaysScanRows = int.MaxValue }, work).Threshold;
    }
}
