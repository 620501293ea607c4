using SignFull.Core.Partitioning.Fields;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Sends each sketch of one range along every route, to the partition that holds its cell, and each
/// key to its partition.
/// </summary>
internal static class BandStage
{
    public static int CellsFor(int partition) => StagePart.FirstSection + partition;

    public static int KeysFor(WorkFolder folder, int partition) => CellsFor(folder.PartitionCount) + partition;

    /// <summary>Where there are no routes, the sketches, which every partition reads.</summary>
    public static int SketchesForAll(WorkFolder folder) => KeysFor(folder, folder.PartitionCount);

    public static void Run(StagePart part)
    {
        (WorkFolder folder, int index, PartWriter output, _) = part;
        HashSet<long> alone = ThresholdStage.ReadAlone(folder);
        using PartFile file = folder.Open(Stage.Sketch, index);
        SendSketches(part, file.Section(SketchStage.Sketches), alone);
        foreach (KeyedRow row in file.Section(SketchStage.Keys).ReadAll(RecordExtensions.ReadStruct<KeyedRow>))
        {
            BinaryWriter writer = output[KeysFor(folder, RoutePlan.PartitionOf(row.Key, folder.PartitionCount))];
            writer.WriteStruct(alone.Contains(row.Row) ? row with { Content = RowSketch.OwnContent(row.Row) } : row);
        }
    }

    private static void SendSketches(StagePart part, BinaryReader sketches, HashSet<long> alone)
    {
        RoutePlan plan = ThresholdStage.ReadPlan(part.Folder);
        (int[] Prefix, int[] Pool)[] routes = [.. Enumerable.Range(0, plan.RouteCount).Select(route => (plan.Prefix(route), plan.Pool(route)))];
        byte[] symbols = new byte[BandSymbols.CountFor(plan.Kind)], pool = new byte[plan.PoolBytes];
        int saved = SharedSearch.SymbolCount(part.Folder, FitStage.ReadRanges(part.Folder));
        while (sketches.HasMore())
        {
            part.Work.Progress("Sending sketches", sketches.BaseStream.Position, sketches.BaseStream.Length);
            RowSketch sketch = sketches.ReadStruct<RowSketch>();
            ulong content = alone.Contains(sketch.Row) ? RowSketch.OwnContent(sketch.Row) : sketch.Content;
            sketches.BaseStream.ReadExactly(symbols.AsSpan(0, saved));
            if (plan.IsShared)
            {
                BinaryWriter writer = part.Output[SketchesForAll(part.Folder)];
                writer.WriteStruct(new RowSketch(sketch.Row, sketch.Key, content, sketch.Code));
                writer.Write(symbols.AsSpan(0, saved));
            }
            else if (plan.Kind == RowKind.Vector)
            {
                BandSymbols.SplitSigns(sketch.Code, symbols);
            }

            for (int route = 0; route < routes.Length; route++)
            {
                int[] sent = routes[route].Pool;
                for (int i = 0; i < sent.Length; i++)
                {
                    pool[i] = symbols[sent[i]];
                }

                ulong cell = RoutePlan.CellOf(route, sketch.Key, routes[route].Prefix, symbols);
                BinaryWriter writer = part.Output[CellsFor(RoutePlan.PartitionOf(cell, part.Folder.PartitionCount))];
                writer.WriteStruct(new RowSketch(sketch.Row, cell, content, sketch.Code));
                writer.Write(pool);
            }
        }
    }
}
