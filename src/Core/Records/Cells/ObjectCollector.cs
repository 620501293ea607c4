using System.Diagnostics.CodeAnalysis;

namespace SignFull.Core.Records.Cells;

/// <summary>Lines up objects whose properties may differ in order and in presence, and gathers them into tables.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The builder's rented memory is returned with each table.")]
internal sealed class ObjectCollector(string? file)
{
    // Small enough for output to start soon after input does, and no smaller than a sample.
    private const int FullCount = 1024;

    // Objects that each bring new names must not make every later row wider.
    private const int MaxLateColumns = 1000;

    private readonly List<string> _names = [];
    private readonly Dictionary<string, int> _index = new(StringComparer.OrdinalIgnoreCase);
    private readonly PathColumns _paths = new();
    private readonly List<object?> _others = [];
    private readonly List<long> _lines = [];
    private TextTableBuilder _text = new();
    private Originals? _originals;
    private List<RowFault> _faults = [];
    private ColumnSet? _columns;
    private int _firstWidth;
    private int _unreadColumn = -1;
    private bool _hasNames;
    private long _size;

    public int Count => _text.Count;

    /// <summary>The rows must be taken before another is added.</summary>
    public bool IsFull => Count >= FullCount || _size >= CellTable.FullSize;

    /// <param name="pattern">
    /// Given if <paramref name="original"/> can be rebuilt from these values.
    /// </param>
    public void Add(
        ReadOnlySpan<string> names, ReadOnlySpan<object?> values, object? original,
            long line = 0, IRowPattern? pattern = null)
    {
        _hasNames = true;
        AddRow(Arrange(names, values), original, pattern, line);
    }

    public void AddValue(object? value, object? original, long line = 0) =>
        AddRow(Arrange([ColumnSet.BareName], new(in value)), original, null, line);

    /// <summary>
    /// A line that could not be taken apart. Its text goes into the column Value.
    /// </summary>
    public void AddUnread(string text, string errorId, string detail, long line)
    {
        _faults.Add(new(Count, errorId, detail));
        _unreadColumn = _index.ContainsKey(ColumnSet.BareName) ? _unreadColumn : _names.Count;
        int column = ColumnOf(ColumnSet.BareName);
        object?[] row = new object?[column + 1];
        row[column] = text;
        AddRow(row, null, null, line);
    }

    /// <summary>The rows gathered since the last call.</summary>
    public CellTable Take()
    {
        if (_columns?.Count != _names.Count || _columns.UnreadColumn != _unreadColumn)
        {
            ColumnOrigin origin = _hasNames ? ColumnOrigin.Named : ColumnOrigin.Bare;
            _columns = new([.. _names], origin) { CanGrow = true, Paths = _paths, UnreadColumn = _unreadColumn };
        }

        var table = new MixedTable(_text.Build(_columns, null, []), [.. _others], _originals)
        {
            Lines = file is null ? null : [.. _lines],
            Faults = _faults,
        };
        _text.Dispose();
        _others.Clear();
        _lines.Clear();
        (_text, _originals, _faults, _size) = (new(), null, [], 0);
        ForgetLateColumns();
        return table;
    }

    private static bool IsNamed(string column, string name) =>
        column == name || name.AsSpan().Trim().SequenceEqual(column);

    private void ForgetLateColumns()
    {
        _firstWidth = _firstWidth > 0 ? _firstWidth : _names.Count;
        if (_names.Count > _firstWidth + MaxLateColumns)
        {
            _names[_firstWidth..].ForEach(name => _index.Remove(name));
            _names.RemoveRange(_firstWidth, _names.Count - _firstWidth);
            _unreadColumn = _unreadColumn < _firstWidth ? _unreadColumn : -1;
            _columns = null;
        }
    }

    private void AddRow(ReadOnlySpan<object?> row, object? original, IRowPattern? pattern, long line)
    {
        if (original is not null)
        {
            (_originals ??= new(FullCount)).Set(Count, original, pattern);
        }

        // An object that is kept keeps its strings, and a copy of them would double their cost.
        bool copiesText = original is null || pattern is not null;
        foreach (object? value in row)
        {
            if (copiesText && value is string text)
            {
                _text.AddCell(text);
                continue;
            }

            while (_others.Count < _text.CellCount)
            {
                _others.Add(null);
            }

            _others.Add(value ?? DBNull.Value);
            _text.AddCell([]);
        }

        _text.EndRow();
        _lines.Add(line);
        _size += ObjectTable.SizeOf(row);
    }

    private ReadOnlySpan<object?> Arrange(ReadOnlySpan<string> names, ReadOnlySpan<object?> values)
    {
        int same = 0;
        while (same < names.Length && same < _names.Count && IsNamed(_names[same], names[same]))
        {
            same++;
        }

        _unreadColumn = _unreadColumn < same ? -1 : _unreadColumn;
        if (same == names.Length)
        {
            return values;
        }

        object?[] row = new object?[_names.Count + names.Length - same];
        values[..same].CopyTo(row);
        int end = same;
        for (int i = same; i < names.Length; i++)
        {
            string name = names[i].Trim() is { Length: > 0 } trimmed ? trimmed : ColumnSet.Placeholder(1);
            int column = ColumnOf(name);
            if (row[column] is not null)
            {
                column = ColumnOf(ColumnSet.FreeName(name, IsFilled, first: i + 1));
            }

            _unreadColumn = _unreadColumn == column ? -1 : _unreadColumn;
            row[column] = values[i];
            end = Math.Max(end, column + 1);
        }

        return row.AsSpan(0, end);

        bool IsFilled(string name) => _index.TryGetValue(name, out int column) && row[column] is not null;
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
