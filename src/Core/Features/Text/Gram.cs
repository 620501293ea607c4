using System.Runtime.CompilerServices;

namespace SignFull.Core.Features.Text;

/// <summary>A feature and its energy (its squared weight) in one word, the feature on top, so that words sort by feature.</summary>
internal static class Gram
{
    private const int MaxBucketed = 512;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(uint feature, float energy) => ((ulong)feature << 32) | BitConverter.SingleToUInt32Bits(energy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Feature(ulong gram) => (uint)(gram >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Energy(ulong gram) => BitConverter.UInt32BitsToSingle((uint)gram);

    /// <summary>Features are hashes, so dealing them out by their top bits leaves little to do. A comparison sort costs more than all the rest of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(ReadOnlySpan<ulong> grams, Span<ulong> sorted)
    {
        if (grams.Length > MaxBucketed)
        {
            grams.CopyTo(sorted);
            sorted[..grams.Length].Sort();
            return;
        }

        int bits = int.Log2(grams.Length) + 2;
        Span<ushort> starts = stackalloc ushort[1 << bits];
        foreach (ulong gram in grams)
        {
            starts[(int)(gram >> (64 - bits))]++;
        }

        int total = 0;
        foreach (ref ushort start in starts)
        {
            (start, total) = ((ushort)total, total + start);
        }

        foreach (ulong gram in grams)
        {
            sorted[starts[(int)(gram >> (64 - bits))]++] = gram;
        }

        for (int i = 1; i < grams.Length; i++)
        {
            for (int at = i; at > 0 && sorted[at - 1] > sorted[at]; at--)
            {
                (sorted[at - 1], sorted[at]) = (sorted[at], sorted[at - 1]);
            }
        }
    }
}
