using System.Runtime.InteropServices;

namespace SignFull.Core.Records.Cells;

/// <summary>
/// What piped objects of one make have besides their cells, which is enough to build an
/// equal one.
/// </summary>
internal interface IRowPattern
{
    object Rebuild(CellTable table, int row);
}

/// <summary>
/// The objects that the rows of a table came from. One that can be rebuilt is held weakly: it takes
/// twenty times the memory of its cells, and only a caller who still holds it could tell it from its copy.
/// </summary>
internal sealed class Originals(int capacity)
{
    // Each row's object, or the pattern of one that is held weakly.
    private readonly object?[] _held = new object?[capacity];

    // Bare handles, since a WeakReference for each row would need a finalizer for each row.
    private readonly WeakGCHandle<object>[] _weak = new WeakGCHandle<object>[capacity];

    ~Originals()
    {
        foreach (ref WeakGCHandle<object> handle in _weak.AsSpan())
        {
            handle.Dispose();
        }
    }

    public void Set(int row, object original, IRowPattern? pattern)
    {
        _held[row] = pattern ?? original;
        _weak[row] = pattern is null ? default : new(original);
    }

    public IRowPattern? Pattern(int row) => _held[row] as IRowPattern;

    public object? Get(CellTable table, int row)
    {
        if (_held[row] is not IRowPattern pattern)
        {
            return _held[row];
        }

        if (!_weak[row].TryGetTarget(out object? original))
        {
            _weak[row].SetTarget(original = pattern.Rebuild(table, row));
        }

        GC.KeepAlive(this);
        return original;
    }
}
