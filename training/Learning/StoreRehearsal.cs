using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Records;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Matching;
using SignFull.Core.Storage.Parts;

namespace SignFull.Training;

/// <summary>Feeds a labelled set, shuffled and in batches, to a store in memory that holds sketches alone.</summary>
internal static class StoreRehearsal
{
    private const string IdColumn = "row of the set";

    /// <returns>What each batch after the first has judged.</returns>
    public static IEnumerable<JudgedSet> Run(Course course, TrainedWeights weights, Dice dice)
    {
        LabelledSet set = course.Set;
        var work = new Work { Threads = 1 };
        var options = new DedupOptions { Weights = weights, Keep = KeepRule.MostComplete };
        var founder = new StoreFounder(new() { IsByFields = true, Fields = new() { Named = set.Columns } }, work);
        int[] order = [.. Enumerable.Range(0, set.Rows.Length).OrderBy(_ => dice.Unit())];
        int batchCount = dice.Pick([2, 3, 4, 5, 6, 8, 10]);
        SketchStore? store = null;
        foreach (int[] batch in order.Chunk((order.Length + batchCount - 1) / batchCount))
        {
            RowTable rows = ToTable(set, batch);
            store ??= new(founder.Found(rows, options), new StoreParts(set.Family));
            if (new StoreDeduplicator(store, rows, options, work).Run().Graph is not { } graph)
            {
                continue;
            }

            // Records are numbered in the order in which their rows came.
            int[] entities =
                [.. Enumerable.Range(0, graph.NodeCount).Select(node => set.Entities[order[graph.RecordOf(node)]])];
            if (graph.Verdicts.Graph.StoredCount > 0)
            {
                yield return new(graph.Verdicts.Graph, entities, set.Weight / batchCount, course.PairWeight);
            }
        }
    }

    private static RowTable ToTable(LabelledSet set, int[] rows)
    {
        var table = new RowTable();
        foreach (int[] some in rows.Chunk(4096))
        {
            IEnumerable<string[]> cells =
                some.Select(row => (string[])[row.ToString(CultureInfo.InvariantCulture), .. set.Rows[row]]);
            table.Add(RowBatch.FromText([IdColumn, .. set.Columns], cells, IdColumn, table.Count + 1));
        }

        return table;
    }
}
