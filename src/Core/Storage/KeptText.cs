using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Core.Storage;

/// <summary>
/// Turns records back into rows, where a store that matches by fields has kept every column that it compares.
/// </summary>
internal static class KeptText
{
    private const int RowsABatch = 256;

    /// <summary>The records that have all their text, as the judge reads them.</summary>
    public static Dictionary<int, RowAtHand> Read(SketchStore store, IEnumerable<int> records, Work work)
    {
        (int[] Records, RowBatch Rows)[] batches = [.. Batches(store, records)];
        var read = new RowAtHand[batches.Length][];
        PairJudge judge = store.Settings.Judge;
        work.For(batches.Length, at =>
        {
            RowBatch rows = batches[at].Rows;
            VectorBatch vectors = store.Settings.Matrix.Features.Apply(rows);
            read[at] = [.. Enumerable.Range(0, rows.Count).Select(row => judge.Read(rows, row, new(vectors, row)))];
        });
        return batches.Zip(read).SelectMany(batch => batch.First.Records.Zip(batch.Second)).ToDictionary();
    }

    /// <summary>The records that have all their text, as rows in the store's layout.</summary>
    public static IEnumerable<(int[] Records, RowBatch Rows)> Batches(SketchStore store, IEnumerable<int> records)
    {
        StoreSettings settings = store.Settings;
        string[] names = [.. settings.Layout.Columns ?? []];
        int[] places = Array.ConvertAll(names, settings.PlaceOfKept);
        int[] needed = [.. places.Where((_, column) => settings.Model?.Columns[column].IsCompared == true)];
        if (settings.Model is null || needed.Contains(-1))
        {
            return [];
        }

        string[] Values(string?[] kept) => Array.ConvertAll(places, place => place < 0 ? "" : kept[place] ?? "");
        return records.Select(record => (Record: record, store.Records[record].Kept))
            .Where(row => Array.TrueForAll(needed, place => row.Kept[place] is not null))
            .Chunk(RowsABatch)
            .Select(rows => (
                Array.ConvertAll(rows, row => row.Record),
                RowBatch.FromText(names, rows.Select(row => Values(row.Kept)))));
    }
}
