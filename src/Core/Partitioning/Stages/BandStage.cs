using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Sends each sketch of one range along every route, to the partition that holds its cell.</summary>
internal static class BandStage
{
    public static void Run(StagePart part)
    {
        RoutePlan plan = ThresholdStage.ReadPlan(part.Folder);
        (int[] Prefix, int[] Pool)[] routes = [.. Enumerable.Range(0, plan.RouteCount).Select(route => (plan.Prefix(route), plan.Pool(route)))];
        byte[] symbols = new byte[BandSymbols.CountFor(plan.Kind)], pool = new byte[plan.PoolBytes];
        using PartFile file = part.Folder.Open(Stage.Sketch, part.Index);
        for (BinaryReader sketches = file.Section(SketchStage.Sketches); sketches.HasMore();)
        {
            part.Work.Progress("Sending sketches", sketches.BaseStream.Position, sketches.BaseStream.Length);
            RowSketch sketch = sketches.ReadStruct<RowSketch>();
            if (plan.Kind == RowKind.Text)
            {
                sketches.BaseStream.ReadExactly(symbols);
            }
            else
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
                BinaryWriter writer = part.Output[StagePart.FirstSection + RoutePlan.PartitionOf(cell, part.Folder.PartitionCount)];
                writer.WriteStruct(new RowSketch(sketch.Row, cell, sketch.Content, sketch.Code));
                writer.Write(pool);
            }
        }
    }
}
