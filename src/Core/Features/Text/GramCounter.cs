using System.Runtime.CompilerServices;

namespace SignFull.Core.Features.Text;

/// <summary>Counts the rows that hold each feature. An open hash table: a Dictionary is several times slower, and more so before the runtime has optimized it.</summary>
internal sealed class GramCounter
{
    private Slot[] _slots = new Slot[1 << 12];
    private int _used;

    /// <param name="row">From 1, rising, and at most <see cref="RowSample.MaxRows"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<ulong> grams, int row)
    {
        while (2 * (_used + grams.Length) > _slots.Length)
        {
            Grow();
        }

        foreach (ulong gram in grams)
        {
            ref Slot slot = ref Find(_slots, Gram.Feature(gram));
            _used += slot.Feature == 0 ? 1 : 0;
            slot = new(Gram.Feature(gram), (ushort)(slot.Rows + (slot.LastRow != row ? 1 : 0)), (ushort)row);
        }
    }

    /// <summary>The features of two rows or more, rising, with their counts. The rarest are left out to keep within the limit.</summary>
    public FeatureCounts Commonest(int limit, int rowCount)
    {
        int[] histogram = new int[RowSample.MaxRows + 1];
        foreach (Slot slot in _slots)
        {
            histogram[slot.Rows]++;
        }

        int least = 2, kept = _used - histogram[1];
        while (kept > limit)
        {
            kept -= histogram[least++];
        }

        (uint[] features, int[] counts) = (new uint[kept], new int[kept]);
        foreach (Slot slot in _slots)
        {
            if (slot.Rows >= least)
            {
                features[--kept] = slot.Feature;
            }
        }

        Array.Sort(features);
        for (int i = 0; i < features.Length; i++)
        {
            counts[i] = Find(_slots, features[i]).Rows;
        }

        return new(rowCount, features, counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Slot Find(Slot[] slots, uint feature)
    {
        int at = (int)feature & (slots.Length - 1);
        while (slots[at].Feature != feature && slots[at].Feature != 0)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return ref slots[at];
    }

    private void Grow()
    {
        var larger = new Slot[2 * _slots.Length];
        foreach (Slot slot in _slots)
        {
            if (slot.Feature != 0)
            {
                Find(larger, slot.Feature) = slot;
            }
        }

        _slots = larger;
    }

    private readonly record struct Slot(uint Feature, ushort Rows, ushort LastRow);
}
