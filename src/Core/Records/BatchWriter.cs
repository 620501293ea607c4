using SignFull.Core.Common;
using SignFull.Core.Records.Binding;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Records;

/// <summary>Numbers the rows, reports the bad ones, and hands each batch to the sink.</summary>
internal sealed class BatchWriter(Work work, bool checkIds, Action<RowBatch> sink)
{
    // Past this many, holding ids would cost more than a warning is worth.
    private const int MaxCheckedIds = 100_000;

    private readonly ColumnUnion _union = new();
    private HashSet<string>? _ids = checkIds ? new(StringComparer.Ordinal) : null;
    private PlaceList _zeros = new("Row");
    private string? _zerosFile;

    public long Count { get; private set; }

    public void Write(BoundTable table, string? file, bool isOneOfSeveral)
    {
        SourceBinding binding = table.Binding;
        bool[]? unreadable = table.Faults.Count > 0 ? new bool[table.Cells.Count] : null;
        var batch = new RowBatch(binding.Layout, table.Cells, binding.Compared, binding.Id, table.Numbers, unreadable)
        {
            FirstRowNumber = Count + 1,
            File = file,
            IsOneOfSeveralFiles = isOneOfSeveral,
            Union = _union,
        };
        _union.Add(table.Cells.Columns);
        Count += batch.Count;
        foreach (RowFault fault in table.Faults)
        {
            unreadable![fault.Row] = true;
            work.Token.ThrowIfCancellationRequested();
            work.Fail(Describe(fault, batch, table.Cells));
        }

        CheckIds(batch);
        NoteZeros(batch, table);
        if (batch.Count > 0)
        {
            sink(batch);
        }
    }

    /// <summary>Tells of the zero vectors since the last call.</summary>
    public void WarnOfZeros()
    {
        if (_zeros.Count > 0)
        {
            string subject = _zeros.Count == 1 ? "is all zeros, and so has" : "are all zeros, and so have";
            string file = _zerosFile is null ? "" : $" of '{_zerosFile}'";
            work.Warn($"{_zeros}{file} {subject} no direction. Such a row matches nothing, not even another like it.");
            _zeros = new("Row");
        }
    }

    private static SignFullException Describe(RowFault fault, RowBatch batch, CellTable cells)
    {
        long number = batch.FirstRowNumber + fault.Row;
        string id = batch.IdColumn is null || batch.Id(fault.Row).Length == 0 ? "" : $" (id {RowFault.Quote(batch.Id(fault.Row))})";
        string line = batch.File is null ? "" : cells.Lines is null ? $" in '{batch.File}'" : Invariant($" at line {cells.Lines[fault.Row]} of '{batch.File}'");
        string column = fault.Column < 0 ? "" : $", column '{batch.NameOf(fault.Column)}'";
        return new(fault.Id, fault.Id == ErrorId.LimitExceeded ? Fault.Limit : Fault.Data, Invariant($"Row {number}{id}{line}{column}: {fault.Detail}"))
        {
            Target = batch.Original(fault.Row) ?? number,
        };
    }

    private void NoteZeros(RowBatch batch, BoundTable table)
    {
        for (int row = 0; table.Numbers is not null && row < batch.Count; row++)
        {
            if (!batch.Numbers(row).ContainsAnyExcept(0.0) && !batch.IsUnreadable(row) && !table.Cells.IsEmpty(row))
            {
                _zeros.Add(batch.FirstRowNumber + row);
                _zerosFile = batch.File;
            }
        }
    }

    private void CheckIds(RowBatch batch)
    {
        for (int row = 0; _ids is not null && batch.IdColumn is not null && row < batch.Count; row++)
        {
            if (batch.IsUnreadable(row))
            {
                continue;
            }

            string id = batch.Id(row);
            if (!_ids.Add(id))
            {
                work.Warn(Invariant($"Ids are not unique: row {batch.FirstRowNumber + row} repeats {RowFault.Quote(id)} in column '{batch.IdColumn}'. Every row is still compared, but its id no longer tells it apart. Name a unique column with -IdProperty."));
                _ids = null;
            }
            else if (_ids.Count == MaxCheckedIds)
            {
                _ids = null;
            }
        }
    }
}
