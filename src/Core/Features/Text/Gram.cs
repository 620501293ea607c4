using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignFull.Core.Features.Text;

/// <summary>A feature and its energy (its squared weight) in one word, the feature on top, so that words sort by feature.</summary>
internal static class Gram
{
    private const int MaxRanked = 512;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(uint feature, float energy) => ((ulong)feature << 32) | BitConverter.SingleToUInt32Bits(energy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Feature(ulong gram) => (uint)(gram >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Energy(ulong gram) => BitConverter.UInt32BitsToSingle((uint)gram);

    /// <summary>A comparison sort guesses wrong so often that it costs more than all the rest of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(ReadOnlySpan<ulong> grams, Span<ulong> sorted)
    {
        if (grams.Length > MaxRanked || !Vector.IsHardwareAccelerated)
        {
            grams.CopyTo(sorted);
            sorted[..grams.Length].Sort();
            return;
        }

        // Features are hashes, so their top bits leave little to do.
        PlaceByTopBits(grams, sorted);
        for (int i = 1; i < grams.Length; i++)
        {
            for (int at = i; at > 0 && sorted[at - 1] > sorted[at]; at--)
            {
                (sorted[at - 1], sorted[at]) = (sorted[at], sorted[at - 1]);
            }
        }
    }

    /// <summary>A gram's place is the number of keys below its own, which is counted without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PlaceByTopBits(ReadOnlySpan<ulong> grams, Span<ulong> sorted)
    {
        int padded = grams.Length + (3 * Vector<int>.Count);
        Span<int> keys = stackalloc int[padded], places = stackalloc int[padded];
        for (int i = 0; i < grams.Length; i++)
        {
            keys[i] = ((int)(grams[i] >> 33) & -MaxRanked) | i;
        }

        ReadOnlySpan<Vector<int>> own = MemoryMarshal.Cast<int, Vector<int>>(keys);
        Span<Vector<int>> counts = MemoryMarshal.Cast<int, Vector<int>>(places);
        for (int at = 0; at * Vector<int>.Count < grams.Length; at += 3)
        {
            (Vector<int> a, Vector<int> b, Vector<int> c) = (own[at], own[at + 1], own[at + 2]);
            Vector<int> belowA = default, belowB = default, belowC = default;
            foreach (int key in keys[..grams.Length])
            {
                var other = new Vector<int>(key);
                belowA += (other - a) >>> 31;
                belowB += (other - b) >>> 31;
                belowC += (other - c) >>> 31;
            }

            (counts[at], counts[at + 1], counts[at + 2]) = (belowA, belowB, belowC);
        }

        for (int i = 0; i < grams.Length; i++)
        {
            sorted[places[i]] = grams[i];
        }
    }
}
