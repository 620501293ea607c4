using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Finds candidates in one partition of the band keys, and sends each to the range that holds its row.</summary>
internal static class ProposeStage
{
    private const long LeastSlack = 16 << 20;

    public static void Run(StagePart part)
    {
        (WorkFolder folder, int index, PartWriter output, Work work) = part;
        RoutePlan route = ThresholdStage.ReadPlan(folder);
        BandPlan[] plans = route.CellPlans();
        RowRanges ranges = FitStage.ReadRanges(folder);
        var cells = new Cells(folder.Sections(Stage.Band, StagePart.FirstSection + index, work), route.PoolBytes, work);

        // Left to itself, the collector lets garbage grow by the same few hundred megabytes however small the partition is.
        long held = GC.GetTotalMemory(forceFullCollection: false), slack = Math.Max(held / 16, LeastSlack);
        work.For(
            cells.Count,
            () => new CellSearch(cells, route, plans, folder.Settings.Keep == KeepRule.Last, new Work(token: work.Token) { Threads = 1 }),
            (cell, search) =>
            {
                List<Candidate> found = search.Search(cell);
                lock (output)
                {
                    foreach (Candidate candidate in found)
                    {
                        output[StagePart.FirstSection + ranges.PartitionOf(candidate.Row)].WriteStruct(candidate);
                    }

                    if (GC.GetTotalMemory(forceFullCollection: false) > held + slack)
                    {
                        GC.Collect();
                        held = GC.GetTotalMemory(forceFullCollection: false);
                    }
                }
            },
            "Finding candidates");
    }
}
