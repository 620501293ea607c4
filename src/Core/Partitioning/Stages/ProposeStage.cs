using SignFull.Core.Common;
using SignFull.Core.Partitioning.Fields;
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
        RowRanges ranges = FitStage.ReadRanges(folder);
        void Send(IEnumerable<Candidate> found)
        {
            foreach (Candidate candidate in found)
            {
                output[StagePart.FirstSection + ranges.PartitionOf(candidate.Row)].WriteStruct(candidate);
            }
        }

        if (folder.IsByFields)
        {
            IEnumerable<BinaryReader> keys = folder.Sections(Stage.Band, BandStage.KeysFor(folder, index), work);
            var keyed = keys.SelectMany(section => section.ReadAll(RecordExtensions.ReadStruct<KeyedRow>));
            Send(KeyedRow.Propose([.. keyed]));
        }

        if (route.IsShared)
        {
            Send(SharedSearch.Propose(part, ranges, route.Threshold));
        }
        else
        {
            SearchCells(part, route, Send);
        }
    }

    private static void SearchCells(StagePart part, RoutePlan route, Action<List<Candidate>> send)
    {
        (WorkFolder folder, int index, PartWriter output, Work work) = part;
        BandPlan[] plans = route.CellPlans();
        var cells = new Cells(folder.Sections(Stage.Band, BandStage.CellsFor(index), work), route.PoolBytes, work);

        // Left to itself, the collector lets garbage grow by the same few hundred megabytes however small the partition is.
        long held = GC.GetTotalMemory(forceFullCollection: false), slack = Math.Max(held / 16, LeastSlack);
        work.For(
            cells.Count,
            () => new CellSearch(cells, route, plans, folder.FavorsLaterRows, new(token: work.Token) { Threads = 1 })
            {
                LinksCrowds = !folder.IsByFields,
            },
            (cell, search) =>
            {
                List<Candidate> found = search.Search(cell);
                lock (output)
                {
                    send(found);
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
