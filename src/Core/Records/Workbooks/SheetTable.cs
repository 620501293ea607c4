using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Headers;
using static System.FormattableString;

namespace SignFull.Core.Records.Workbooks;

/// <summary>The table in a sheet. Its title and header are found by the rule for CSV.</summary>
internal sealed class SheetTable(SheetRows rows, FileTraits file, ReadOptions options, Work work)
{
    private readonly List<object?[]> _cells = [];
    private readonly List<long> _lines = [];
    private long _size;

    /// <summary>At least one table, so that the columns are known.</summary>
    public IEnumerable<Func<CellTable>> Tables()
    {
        while (_cells.Count < FirstRows.MaxCount && TryAdd())
        {
            if (_lines[^1] < options.HeaderRow)
            {
                DropAsTitle(1);
            }
        }

        ColumnSet columns = _cells.Count > 0 ? ReadHeader() : throw HeaderReader.NoSuchRow(options, file.Path);
        for (bool hasMore = true; hasMore;)
        {
            while (_cells.Count < CellTable.FullCount && _size < CellTable.FullSize && (hasMore = TryAdd()))
            {
            }

            var table = new ObjectTable(columns, [.. _cells]) { Lines = [.. _lines] };
            Drop(_cells.Count);
            yield return () => table;
        }
    }

    private bool TryAdd()
    {
        if (rows.Next() is not { } row)
        {
            return false;
        }

        _cells.Add(row);
        _lines.Add(rows.Row + 1);
        _size += ObjectTable.SizeOf(row);
        return true;
    }

    private void DropAsTitle(int count)
    {
        if (count > 0 && file.Title.Length == 0)
        {
            file.Title = InvariantText.Of(Array.Find(_cells[0], cell => cell is not null));
        }

        Drop(count);
    }

    private void Drop(int count)
    {
        _cells.RemoveRange(0, count);
        _lines.RemoveRange(0, count);
        _size = _cells.Sum(row => ObjectTable.SizeOf(row));
    }

    private ColumnSet ReadHeader()
    {
        TextTable sample = Sample();
        TableStart start = HeaderReader.Read(sample, WithLastHeaderRow(sample), file.Path, work);
        int width = rows.Survey.ColumnCount;
        if (start.Columns.Count != width)
        {
            throw new SignFullException(ErrorId.ColumnMismatch, Fault.Argument,
                Invariant($"-Header has {start.Columns.Count} names, but the sheet '{rows.Name}' of '{file.Path}' ")
                + Invariant($"has {width} columns. Give one for each."))
            { Target = file.Path };
        }

        file.HeaderCells = start.HeaderCells;
        file.Sheet = new(rows.Name, new((int)_lines[start.TitleRows] - 1, rows.Survey.FirstColumn), rows.Formats);
        file.Unwritable.AddRange(rows.Survey.Attachments.Select(what => $"the {what} of its sheet '{rows.Name}'"));
        DropAsTitle(start.TitleRows);
        Drop(start.HeaderRows);
        return start.Columns;
    }

    private TextTable Sample()
    {
        using var sample = new TextTableBuilder();
        foreach (object?[] row in _cells)
        {
            Array.ForEach(row, cell => sample.AddCell(InvariantText.Of(cell)));
            sample.EndRow();
        }

        return sample.Build(new([]), [.. _lines], []);
    }

    /// <summary>
    /// In a header of two tiers, the names that have no tier below are merged down. The lower row then has every name.
    /// </summary>
    private ReadOptions WithLastHeaderRow(TextTable sample)
    {
        if (options.HeaderRow is not null || options.Header is not null || rows.TallMerges.Count == 0)
        {
            return options;
        }

        TableStart guess = HeaderReader.Read(sample, options, file.Path, new Work());
        long top = _lines[guess.TitleRows];
        long merged = rows.TallMerges.Where(range => range.FromRow + 1 == top)
            .Select(range => range.ToRow + 1L)
            .DefaultIfEmpty(top).Max();
        long last = _lines.FindLast(line => line <= merged);
        if (guess.HeaderCells is null || last == top)
        {
            return options;
        }

        work.Warn(Invariant($"The header of '{file.Path}' spans rows {top} to {last}, ")
            + Invariant($"and the names are taken from row {last}. If that is wrong, give -HeaderRow."));
        return options with { HeaderRow = (int)last };
    }
}
