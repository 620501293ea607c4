namespace SignFull.Core.Records.Cells;

/// <summary>Lines up objects whose properties may differ in order and in presence, and gathers them into tables.</summary>
internal sealed class ObjectCollector(string? file)
{
    // Small enough for output to start soon after input does, and no smaller than a sample.
    private const int FullCount = 1024;

    // Objects that each bring new names must not make every later row wider.
    private const int MaxLateColumns = 1000;

    private readonly List<string> _names = [];
    private readonly Dictionary<string, int> _index = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<object?[]> _rows = [];
    private readonly List<object?> _originals = [];
    private readonly List<long> _lines = [];
    private List<RowFault> _faults = [];
    private ColumnSet? _columns;
    private int _firstWidth;
    private bool _hasNames;
    private long _size;

    public int Count => _rows.Count;

    public bool IsFull => Count >= FullCount || _size >= CellTable.FullSize;

    public void Add(ReadOnlySpan<string> names, ReadOnlySpan<object?> values, object? original, long line = 0)
    {
        _hasNames = true;
        AddRow(Arrange(names, values), original, line);
    }

    public void AddValue(object? value, object? original, long line = 0) => AddRow(Arrange([ColumnSet.BareName], [value]), original, line);

    /// <summary>A line that could not be taken apart. Its text stands in for it.</summary>
    public void AddUnread(string text, string errorId, string detail, long line)
    {
        _faults.Add(new(Count, errorId, detail));
        _size += text.Length;
        AddRow([], text, line);
    }

    /// <summary>The rows gathered since the last call.</summary>
    public ObjectTable Take()
    {
        if (_columns?.Count != _names.Count)
        {
            _columns = new([.. _names], _hasNames ? ColumnOrigin.Named : ColumnOrigin.Bare) { CanGrow = true };
        }

        var table = new ObjectTable(_columns, [.. _rows], [.. _originals]) { Lines = file is null ? null : [.. _lines], Faults = _faults };
        _rows.Clear();
        _originals.Clear();
        _lines.Clear();
        (_faults, _size) = ([], 0);
        _firstWidth = _firstWidth > 0 ? _firstWidth : _names.Count;
        if (_names.Count > _firstWidth + MaxLateColumns)
        {
            _names[_firstWidth..].ForEach(name => _index.Remove(name));
            _names.RemoveRange(_firstWidth, _names.Count - _firstWidth);
            _columns = null;
        }

        return table;
    }

    private void AddRow(object?[] row, object? original, long line)
    {
        _rows.Add(row);
        _originals.Add(original);
        _lines.Add(line);
        _size += ObjectTable.SizeOf(row);
    }

    private object?[] Arrange(ReadOnlySpan<string> names, ReadOnlySpan<object?> values)
    {
        int same = 0;
        while (same < names.Length && same < _names.Count && names[same] == _names[same])
        {
            same++;
        }

        if (same == names.Length)
        {
            return values.ToArray();
        }

        object?[] row = new object?[_names.Count + names.Length - same];
        values[..same].CopyTo(row);
        for (int i = same; i < names.Length; i++)
        {
            string name = names[i].Trim() is { Length: > 0 } trimmed ? trimmed : ColumnSet.Placeholder(1);
            int column = ColumnOf(name);
            if (row[column] is not null)
            {
                column = ColumnOf(ColumnSet.FreeName(name, other => _index.TryGetValue(other, out int at) && row[at] is not null, first: i + 1));
            }

            row[column] = values[i];
        }

        return row[.._names.Count];
    }

    private int ColumnOf(string name)
    {
        if (_index.TryAdd(name, _names.Count))
        {
            _names.Add(_names.Count < InputLimits.Columns ? name : throw InputLimits.TooManyColumns(file));
        }

        return _index[name];
    }
}
