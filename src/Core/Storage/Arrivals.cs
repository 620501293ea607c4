using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Storage;

/// <summary>
/// One run's rows on their way into a store, numbered from 0. Only what the store will hold of them is kept.
/// </summary>
internal sealed class Arrivals(SketchStore store, Work work)
{
    private readonly int _run = Math.Max(store.Records.Totals.LastRun, store.Settings.LastStaleRun) + 1;
    private readonly List<Arrival> _rows = [];
    private readonly HashSet<string> _missingColumns = [];

    /// <summary>
    /// For each row, the record that it is, or -1 if it is unreadable, has no id, or its id comes again. Set by
    /// <see cref="Apply"/>.
    /// </summary>
    public int[] RecordOf { get; private set; } = [];

    /// <summary>The rows whose id comes again with the same content, and the rows that stand for them.</summary>
    public List<(int Row, int LastRow)> Repeats { get; } = [];

    /// <inheritdoc cref="StoreUpdate.LastStaleRun"/>
    public int LastStaleRun { get; init; }

    /// <param name="vectorsOf">The unit vectors of a batch, by its place in the list.</param>
    public void Add(IReadOnlyList<RowBatch> batches, Func<int, VectorBatch> vectorsOf)
    {
        var described = new Arrival[batches.Count][];
        work.For(batches.Count, batch => described[batch] = Describe(batches[batch], vectorsOf(batch)),
            "Sketching rows for the store");
        for (int batch = 0; batch < batches.Count; batch++)
        {
            WarnOfMissingColumns(batches[batch]);
            for (int row = 0; row < described[batch].Length; row++)
            {
                Arrival arrival = described[batch][row];
                _rows.Add(arrival.Record is null || HasUsableId(arrival.Record, batches[batch], row) ? arrival : default);
            }
        }
    }

    /// <summary>Records the last row of each id, new ones as keepers.</summary>
    /// <param name="mayReplace">Whether many ids may take over records that are nothing like their rows.</param>
    public StoreUpdate Apply(bool mayReplace)
    {
        var last = new Dictionary<string, int>(_rows.Count, StringComparer.Ordinal);
        for (int row = 0; row < _rows.Count; row++)
        {
            if (_rows[row].Record is { } record)
            {
                last[record.Id] = row;
            }
        }

        var update = new StoreUpdate(store, last.Keys, work) { LastStaleRun = LastStaleRun };
        var repeated = new List<string>();
        RecordOf = new int[_rows.Count];
        Array.Fill(RecordOf, -1);
        for (int row = 0; row < _rows.Count; row++)
        {
            work.Progress("Recording rows", row, _rows.Count);
            if (_rows[row] is not (StoredRecord record, var code))
            {
                continue;
            }

            int lastRow = last[record.Id];
            if (lastRow == row)
            {
                RecordOf[row] = update.Put(record, code);
                continue;
            }

            repeated.Add(record.Id);
            if (StoreUpdate.SameContent(record, code.Span, _rows[lastRow].Record!, _rows[lastRow].Code.Span))
            {
                Repeats.Add((row, lastRow));
            }
        }

        if (repeated.Count > 0)
        {
            work.Warn(Invariant($"The id '{repeated[0]}' is on more than one row (ids repeated in all: {repeated.Distinct().Count():N0}). A store holds one row for each id, so only the last is recorded and matched."));
        }

        ReusedIds.Check(store, update, mayReplace, work);
        _rows.Clear();
        _rows.TrimExcess();
        return update;
    }

    private Arrival[] Describe(RowBatch batch, VectorBatch vectors)
    {
        int[] kept = [.. store.Settings.KeptColumns.Select(name => store.Settings.Renames.IndexIn(batch, name))];
        var groupKey = new GroupKey(batch, store.Settings.GroupBy);
        StoredRecord ToRecord(RowSketches sketches, int row) =>
            new(batch.Id(row), _run, sketches.IsBlank, groupKey.Of(row), KeptValues(batch, row, kept))
            {
                Columns = sketches.Columns,
                Keys = sketches.Keys,
            };

        // An unreadable row must not replace what the store knows of its id.
        Arrival ToArrival(RowSketches sketches, int row) =>
            batch.IsUnreadable(row) ? default : new Arrival(ToRecord(sketches, row), sketches.Code);
        return [.. RowSketches.Of(store.Settings, batch, vectors, work).Select(ToArrival)];
    }

    private static string?[] KeptValues(RowBatch batch, int row, int[] columns) =>
        columns.Length == 0 ? [] : Array.ConvertAll(columns, column => column < 0 ? null : batch.ValueText(row, column));

    private bool HasUsableId(StoredRecord record, RowBatch batch, int row)
    {
        string id = record.Id;
        bool empty = string.IsNullOrWhiteSpace(id);
        if (!empty && (Ascii.IsValid(id) || Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(id)) == id))
        {
            return true;
        }

        if (!empty || !record.IsBlank)
        {
            string place = Invariant($"Row {batch.FirstRowNumber + row}") + (batch.File is null ? "" : $" (in '{batch.File}')");
            work.Fail(new(ErrorId.InvalidId, Fault.Data,
                $"{place} has {(empty ? "no id" : "an id that is not valid Unicode")} in column '{batch.IdColumn}', "
                + "so it is neither matched nor recorded. Give it one and run it again.")
            { Target = batch.FirstRowNumber + row });
        }

        return false;
    }

    private void WarnOfMissingColumns(RowBatch batch)
    {
        foreach (string column in store.Settings.KeptColumns.Where(column =>
            store.Settings.Renames.IndexIn(batch, column) < 0 && _missingColumns.Add(column)))
        {
            work.Warn($"The store keeps the column '{column}', but these rows do not have it.");
        }
    }

    /// <param name="Record">Null for a row that cannot be recorded.</param>
    private readonly record struct Arrival(StoredRecord? Record, ReadOnlyMemory<byte> Code);
}
