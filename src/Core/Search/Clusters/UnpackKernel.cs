using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SignFull.Core.Common;
using SignFull.Core.Projections.Levels;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Search.Clusters;

/// <summary>Turns packed rows into slivers of floats. Every instruction set gives the same floats.</summary>
internal static class UnpackKernel
{
    /// <summary>What 1 becomes in 16 bits.</summary>
    public const float Unit = short.MaxValue - 1;

    /// <summary>Numbers from -1 to 1, to the nearest multiple of 1 / <see cref="Unit"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Round(ReadOnlySpan<float> values, Span<short> rounded)
    {
        static Vector<int> Whole(ReadOnlySpan<float> some) =>
            Vector.ConvertToInt32Native(Vector.Round(new Vector<float>(some) * Unit));

        int at = 0;
        for (; at + Vector<short>.Count <= values.Length; at += Vector<short>.Count)
        {
            Vector.Narrow(Whole(values[at..]), Whole(values[(at + Vector<float>.Count)..])).CopyTo(rounded[at..]);
        }

        for (; at < values.Length; at++)
        {
            rounded[at] = (short)MathF.Round(values[at] * Unit);
        }
    }

    /// <param name="values">Whole slivers' worth.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rescale(Span<float> values, float factor, float addend)
    {
        foreach (ref Vector<float> some in MemoryMarshal.Cast<float, Vector<float>>(values))
        {
            some = (some * factor) + new Vector<float>(addend);
        }
    }

    /// <param name="packed">A multiple of <see cref="SliverWidth"/> long.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<short> packed, Span<float> sliver, InstructionSet set)
    {
        if (set == InstructionSet.Avx512)
        {
            ReadOnlySpan<Vector256<short>> from = MemoryMarshal.Cast<short, Vector256<short>>(packed);
            Span<Vector512<float>> to = MemoryMarshal.Cast<float, Vector512<float>>(sliver)[..from.Length];
            for (int i = 0; i < from.Length; i++)
            {
                to[i] = Vector512.ConvertToSingle(Avx512F.ConvertToVector512Int32(from[i]));
            }

            return;
        }

        for (int at = 0; at < packed.Length; at += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(packed[at..]), out Vector<int> low, out Vector<int> high);
            Vector.ConvertToSingle(low).CopyTo(sliver[at..]);
            Vector.ConvertToSingle(high).CopyTo(sliver[(at + Vector<float>.Count)..]);
        }
    }

    /// <summary>Writes the level of each field in each of a sliver's codes.</summary>
    /// <param name="codes">
    /// Byte 0 of every code, then byte 1 of each and so on, and then one spare byte of each.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LookUp(
        ReadOnlySpan<byte> codes, ReadOnlySpan<LevelField> fields, Span<float> sliver, InstructionSet set)
    {
        for (int i = 0; i < fields.Length; i++)
        {
            (int position, int bits, float[] levels) = fields[i];
            ReadOnlySpan<byte> low = codes.Slice(position / 8 * SliverWidth, SliverWidth);
            ReadOnlySpan<byte> high = codes.Slice(((position / 8) + 1) * SliverWidth, SliverWidth);
            Span<float> target = sliver.Slice(i * SliverWidth, SliverWidth);
            int shift = position % 8, mask = (1 << bits) - 1;
            if (set == InstructionSet.Avx512 && bits <= 4)
            {
                LookUp512(low, high, shift, mask, Vector512.Create<float>(levels), target);
            }
            else if (set >= InstructionSet.Avx2 && bits <= 3)
            {
                LookUp256(low, high, shift, mask, Vector256.Create<float>(levels), target);
            }
            else
            {
                for (int row = 0; row < SliverWidth; row++)
                {
                    target[row] = levels[((low[row] | (high[row] << 8)) >> shift) & mask];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LookUp512(ReadOnlySpan<byte> low, ReadOnlySpan<byte> high, int shift, int mask,
        Vector512<float> levels, Span<float> target)
    {
        for (int row = 0; row < SliverWidth; row += Vector512<float>.Count)
        {
            Vector512<int> pairs = Avx512F.ConvertToVector512Int32(Vector128.Create(low[row..]))
                | (Avx512F.ConvertToVector512Int32(Vector128.Create(high[row..])) << 8);
            Avx512F.PermuteVar16x32(levels, (pairs >>> shift) & Vector512.Create(mask)).CopyTo(target[row..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LookUp256(ReadOnlySpan<byte> low, ReadOnlySpan<byte> high, int shift, int mask,
        Vector256<float> levels, Span<float> target)
    {
        static Vector256<int> Eight(ReadOnlySpan<byte> bytes) =>
            Avx2.ConvertToVector256Int32(Vector128.CreateScalarUnsafe(MemoryMarshal.Read<long>(bytes)).AsByte());

        for (int row = 0; row < SliverWidth; row += Vector256<float>.Count)
        {
            Vector256<int> pairs = Eight(low[row..]) | (Eight(high[row..]) << 8);
            Avx2.PermuteVar8x32(levels, (pairs >>> shift) & Vector256.Create(mask)).CopyTo(target[row..]);
        }
    }
}
