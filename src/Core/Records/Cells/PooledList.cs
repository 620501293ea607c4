using System.Buffers;
using System.Runtime.CompilerServices;

namespace SignFull.Core.Records.Cells;

/// <summary>A list on rented memory, so that building a batch leaves no garbage but the batch.</summary>
internal sealed class PooledList<T> : IDisposable
    where T : unmanaged
{
    private T[] _items = [];

    /// <summary>May be lowered, to drop the last items.</summary>
    public int Count { get; set; }

    public Span<T> Span => _items.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == _items.Length)
        {
            Grow(1);
        }

        _items[Count++] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<T> items)
    {
        if (items.Length > _items.Length - Count)
        {
            Grow(items.Length);
        }

        items.CopyTo(_items.AsSpan(Count));
        Count += items.Length;
    }

    public T[] ToArray()
    {
        T[] copy = GC.AllocateUninitializedArray<T>(Count);
        Span.CopyTo(copy);
        return copy;
    }

    public void Dispose()
    {
        ArrayPool<T>.Shared.Return(_items);
        (_items, Count) = ([], 0);
    }

    private void Grow(int more)
    {
        T[] larger = ArrayPool<T>.Shared.Rent(Math.Max(Count + more, Math.Max(2 * Count, 1 << 14)));
        Span.CopyTo(larger);
        ArrayPool<T>.Shared.Return(_items);
        _items = larger;
    }
}
