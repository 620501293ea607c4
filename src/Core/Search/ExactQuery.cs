using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Features;

namespace SignFull.Core.Search;

/// <summary>
/// One row's exact cosines with many others, equal to <see cref="VectorBatch.Cosine"/> to the last bit. Merging two
/// sparse rows waits on each comparison in turn; looking the other row's features up in a table of this one's does not.
/// It is one thread's scratch space.
/// </summary>
internal sealed class ExactQuery
{
    /// <summary>So few slots are taken that most features are ruled out by one look.</summary>
    private const int SlotsAFeature = 32;

    private const int MaxSlots = 1 << 22;

    private VectorBatch _rows = null!;
    private int _row;
    private int _shift;

    /// <summary>One more than the first entry whose feature falls in each slot, or 0.</summary>
    private int[] _slots = [];

    /// <summary>For each entry, one more than the next entry in its slot, or 0.</summary>
    private int[] _next = [];
    private int[] _candidates = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(VectorBatch rows, int row)
    {
        (_rows, _row) = (rows, row);
        ReadOnlySpan<uint> features = rows.Features(row);
        int slots = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp((long)SlotsAFeature * features.Length, 2, MaxSlots));
        _shift = 32 - BitOperations.Log2((uint)slots);
        Reserve(ref _slots, slots).Clear();
        Span<int> next = Reserve(ref _next, features.Length);
        for (int entry = 0; entry < features.Length; entry++)
        {
            ref int first = ref _slots[Slot(features[entry], _shift)];
            (next[entry], first) = (first, entry + 1);
        }
    }

    public double Cosine(VectorBatch others, int other) =>
        _rows.IsSparse && others.IsSparse && Dot(others.Features(other), others.Values(other)) is > -0.999 and < 0.999 and var dot ? dot : _rows.Cosine(_row, others, other);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Slot(uint feature, int shift) => (int)((feature * 0x9E3779B1) >> shift);

    private static Span<int> Reserve(ref int[] buffer, int length) => (buffer.Length < length ? buffer = new int[2 * length] : buffer).AsSpan(0, length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Dot(ReadOnlySpan<uint> features, ReadOnlySpan<float> values)
    {
        (int[] slots, int shift, int count) = (_slots, _shift, 0);
        Span<int> candidates = Reserve(ref _candidates, features.Length);
        for (int i = 0; i < features.Length; i++)
        {
            candidates[count] = i;
            count += slots[Slot(features[i], shift)] != 0 ? 1 : 0;
        }

        ReadOnlySpan<uint> ownFeatures = _rows.Features(_row);
        ReadOnlySpan<float> ownValues = _rows.Values(_row);
        double sum = 0;
        foreach (int i in candidates[..count])
        {
            for (int entry = slots[Slot(features[i], shift)] - 1; entry >= 0; entry = _next[entry] - 1)
            {
                if (ownFeatures[entry] == features[i])
                {
                    sum += (double)ownValues[entry] * values[i];
                }
            }
        }

        return sum;
    }
}
