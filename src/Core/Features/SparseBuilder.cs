using System.Buffers;

namespace SignFull.Core.Features;

/// <summary>Gathers sparse rows in pooled buffers, so that the finished batch holds arrays of the exact size.</summary>
internal sealed class SparseBuilder(int rowCount)
{
    private readonly int[] _starts = new int[rowCount + 1];
    private uint[] _features = [];
    private float[] _values = [];
    private int _rows;

    /// <summary>Gives room for the next row.</summary>
    public void Reserve(int entries, out Span<uint> features, out Span<float> values)
    {
        int used = _starts[_rows];
        if (_features.Length - used < entries || _values.Length - used < entries)
        {
            int size = (int)Math.Min(Math.Max(2L * (used + (long)entries), Math.Min(rowCount * 96L, 1 << 20)), Array.MaxLength);
            Grow(ref _features, size, used);
            Grow(ref _values, size, used);
        }

        features = _features.AsSpan(used, entries);
        values = _values.AsSpan(used, entries);
    }

    /// <summary>Ends a row, of which this many entries were filled.</summary>
    public void EndRow(int entries)
    {
        _starts[_rows + 1] = _starts[_rows] + entries;
        _rows++;
    }

    public VectorBatch Finish()
    {
        int used = _starts[_rows];
        var batch = VectorBatch.Sparse(_rows, _starts, _features[..used], _values[..used]);
        Grow(ref _features, 0, 0);
        Grow(ref _values, 0, 0);
        return batch;
    }

    /// <summary>As <see cref="Finish"/> without the copy, so the batch lasts only for the visit.</summary>
    public void Lend(Action<VectorBatch> visit)
    {
        visit(VectorBatch.Sparse(_rows, _starts, _features, _values));
        Grow(ref _features, 0, 0);
        Grow(ref _values, 0, 0);
    }

    private static void Grow<T>(ref T[] buffer, int size, int used)
    {
        T[] next = ArrayPool<T>.Shared.Rent(size);
        buffer.AsSpan(0, used).CopyTo(next);
        ArrayPool<T>.Shared.Return(buffer);
        buffer = next;
    }
}
