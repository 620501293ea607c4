namespace SignFull.Core.Records.Cells;

/// <summary>
/// The paths that have been asked for and found in a source. Each is a column that can be read like any
/// other, but that output does not list, since its root already holds it. Safe on any thread.
/// </summary>
internal sealed class PathColumns
{
    /// <summary>The index of the first path, past that of any real column.</summary>
    public const int First = InputLimits.Columns + 1;

    private readonly Dictionary<string, int> _index = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<ColumnPath> _paths = [];
    private readonly Lock _lock = new();

    public ColumnPath this[int column]
    {
        get
        {
            lock (_lock)
            {
                return _paths[column - First];
            }
        }
    }

    public int IndexOf(string name)
    {
        lock (_lock)
        {
            return _index.GetValueOrDefault(name, -1);
        }
    }

    public int Add(ColumnPath path)
    {
        lock (_lock)
        {
            if (_index.TryAdd(path.Name, First + _paths.Count))
            {
                _paths.Add(path);
            }

            return _index[path.Name];
        }
    }
}
