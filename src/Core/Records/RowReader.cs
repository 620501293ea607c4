using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using Sylvan.Data.Csv;

namespace SignFull.Core.Records;

/// <summary>Turns files and objects into batches of text rows.</summary>
internal sealed class RowReader(ReadOptions options, Work work, Action<RowBatch> sink)
{
    private readonly List<object?[]> _rows = [];
    private readonly List<object?> _originals = [];
    private ColumnSet? _columns;
    private long _count;
    private string? _file;

    public bool ReadsSeveralFiles { get; set; }

    public void ReadFile(string path)
    {
        _file = path;
        using var csv = CsvDataReader.Create(path);
        string[] names = [.. Enumerable.Range(0, csv.FieldCount).Select(i => csv.GetName(i).Trim())];
        while (csv.Read())
        {
            Add(names, [.. names.Select((_, i) => csv.GetString(i).Trim())], null);
        }

        Finish();
    }

    public void AddValue(object? value, object? original) => Add([ColumnSet.BareName], [value], original);

    public void Add(ReadOnlySpan<string> names, ReadOnlySpan<object?> values, object? original)
    {
        _columns ??= new(names.ToArray());
        _rows.Add(values.ToArray());
        _originals.Add(original);
        if (_rows.Count == 4096)
        {
            Finish();
        }
    }

    public void Finish()
    {
        if (_columns is not { } columns)
        {
            return;
        }

        int id = columns.IndexOf(options.IdProperty ?? "id");
        int[] compared = [.. (options.Property ?? options.Expected?.Columns ?? columns.Names).Except(options.ExcludeProperty ?? []).Select(columns.IndexOf).Where(i => i != id)];
        var layout = new RowLayout(RowKind.Text, [.. compared.Select(i => columns.Names[i])], 0);
        sink(new(layout, new ObjectTable(columns, [.. _rows], [.. _originals]), compared, id) { FirstRowNumber = _count + 1, File = _file, IsOneOfSeveralFiles = ReadsSeveralFiles });
        work.Progress("Reading rows", _count += _rows.Count);
        _rows.Clear();
        _originals.Clear();
        _columns = null;
    }
}
