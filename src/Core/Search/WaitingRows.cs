using System.Runtime.CompilerServices;
using SignFull.Core.Estimators;

namespace SignFull.Core.Search;

/// <summary>Rows that a scan has put aside, with their codes, at places from 0.</summary>
internal sealed class WaitingRows
{
    private int[] _indices = [];
    private double[] _promises = [];
    private byte[] _codes = [];
    private int _byteCount;

    public int Count { get; private set; }

    /// <summary>Higher for a row whose estimate is likely to be higher.</summary>
    public Span<double> Promises => _promises.AsSpan(0, Count);

    public int IndexAt(int place) => _indices[place];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> CodeAt(int place) => _codes.AsSpan(place * _byteCount, _byteCount);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int index, ReadOnlySpan<byte> code)
    {
        if (Count == _indices.Length)
        {
            (_byteCount, int room) = (code.Length, Math.Max(2 * Count, 64));
            Array.Resize(ref _indices, room);
            Array.Resize(ref _promises, room);
            Array.Resize(ref _codes, room * _byteCount);
        }

        _indices[Count] = index;
        code.CopyTo(CodeAt(Count++));
    }

    /// <summary>From some place on, makes each row's promise its surplus in a test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rate(CellTest test, int first)
    {
        for (int place = first; place < Count; place++)
        {
            _promises[place] = test.Surplus(CodeAt(place));
        }
    }

    /// <summary>From some place on, drops the rows that failed their test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropFailed(int first)
    {
        int kept = first;
        for (int place = first; place < Count; place++)
        {
            (_indices[kept], _promises[kept]) = (_indices[place], _promises[place]);
            CodeAt(place).CopyTo(CodeAt(kept));
            kept += _promises[place] >= 0 ? 1 : 0;
        }

        Count = kept;
    }

    /// <summary>The places, the most promising first.</summary>
    public int[] ByPromise()
    {
        int[] places = [.. Enumerable.Range(0, Count)];
        Array.Sort(Promises.ToArray(), places);
        Array.Reverse(places);
        return places;
    }

    public void Clear() => Count = 0;
}
