using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Common;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>Adds up the weights at the bits where two codes differ.</summary>
internal static class MismatchKernel
{
    /// <param name="weights">One for each bit, padded with zeros to a multiple of 64.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long Sum(ReadOnlySpan<byte> code, ReadOnlySpan<byte> other, ReadOnlySpan<long> weights, InstructionSet set)
    {
        Vector512<long> wide = Vector512<long>.Zero;
        Vector256<long> narrow = Vector256<long>.Zero;
        long sum = 0;
        for (int at = 0; at < code.Length; at += sizeof(long))
        {
            long differing = Word(code, at) ^ Word(other, at);
            ReadOnlySpan<long> run = weights.Slice(8 * at, 64);
            if (set == InstructionSet.Avx512)
            {
                var bits = Vector512.Create(differing);
                wide += Pick(bits, run, 0) + Pick(bits, run, 8) + (Pick(bits, run, 16) + Pick(bits, run, 24))
                    + (Pick(bits, run, 32) + Pick(bits, run, 40) + (Pick(bits, run, 48) + Pick(bits, run, 56)));
            }
            else if (set == InstructionSet.Avx2)
            {
                Vector256<long> bits = Vector256.Create(differing), lanes = Vector256.Create(1, 2, 4, 8L);
                for (int first = 0; first < 64; first += 16, bits >>>= 16)
                {
                    narrow += Pick(bits, lanes, run, first) + Pick(bits, lanes << 4, run, first + 4)
                        + (Pick(bits, lanes << 8, run, first + 8) + Pick(bits, lanes << 12, run, first + 12));
                }
            }
            else
            {
                // Two lanes are no quicker than visiting the set bits, which are at most half for any likely match.
                for (; differing != 0; differing &= differing - 1)
                {
                    sum += run[BitOperations.TrailingZeroCount(differing)];
                }
            }
        }

        return set == InstructionSet.Avx512 ? Vector512.Sum(wide) : set == InstructionSet.Avx2 ? Vector256.Sum(narrow) : sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<long> Pick(Vector512<long> bits, ReadOnlySpan<long> run, int first) => Vector512.ConditionalSelect(
        Vector512.Equals(bits & (Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128L) << first), Vector512<long>.Zero),
        Vector512<long>.Zero,
        Vector512.LoadUnsafe(in MemoryMarshal.GetReference(run), (nuint)first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Pick(Vector256<long> bits, Vector256<long> lanes, ReadOnlySpan<long> run, int first) =>
        Vector256.Equals(bits & lanes, lanes) & Vector256.LoadUnsafe(in MemoryMarshal.GetReference(run), (nuint)first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Word(ReadOnlySpan<byte> bytes, int at)
    {
        if (at + sizeof(long) <= bytes.Length)
        {
            return MemoryMarshal.Read<long>(bytes[at..]);
        }

        long word = 0;
        for (int i = bytes.Length - 1; i >= at; i--)
        {
            word = (word << 8) | bytes[i];
        }

        return word;
    }
}
