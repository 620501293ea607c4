using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SignFull.Core.Features.Text;

/// <summary>
/// A number for each feature, which depends on how many rows hold it. An open hash table of grams, whose look-up reads
/// one line of memory where a Dictionary's reads two.
/// </summary>
internal readonly struct FeatureTable
{
    private const int CommonRows = 40;

    // An empty slot has feature 0 and the number of an unseen feature.
    private readonly ulong[] _table;

    /// <param name="valueOf">Gives the number for a count.</param>
    public FeatureTable(FeatureCounts counted, Func<int, float> valueOf)
    {
        (int rowCount, uint[] features, int[] counts) = counted;
        _table = new ulong[4 << int.Log2(features.Length)];
        Array.Fill(_table, Gram.Of(0, valueOf(1)));
        float[] values = new float[rowCount + 1];

        // The common features go in first, so that most searches end at the first slot, as the processor expects.
        foreach (bool isCommon in (ReadOnlySpan<bool>)[true, false])
        {
            for (int i = 0; i < features.Length; i++)
            {
                if (counts[i] >= CommonRows == isCommon)
                {
                    ref float value = ref values[counts[i]];
                    value = value > 0 ? value : valueOf(counts[i]);
                    Find(features[i]) = Gram.Of(features[i], value);
                }
            }
        }
    }

    public float this[uint feature]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Gram.Energy(Find(feature));
    }

    /// <summary>
    /// The table is larger than the near caches, and a probe that guesses wrong would hold up the next one's load.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Prefetch(uint feature)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref _table[feature & (uint)(_table.Length - 1)]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref ulong Find(uint feature)
    {
        ulong[] table = _table;
        int at = (int)feature & (table.Length - 1);
        while (Gram.Feature(table[at]) != feature && Gram.Feature(table[at]) != 0)
        {
            at = (at + 1) & (table.Length - 1);
        }

        return ref table[at];
    }
}
