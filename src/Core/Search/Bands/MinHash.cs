using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Common;

namespace SignFull.Core.Search.Bands;

/// <summary>
/// Weighted min-hashes of text. In each of 256 races, feature i finishes at E_i / w_i², with E_i exponential,
/// and the symbol is a byte of the winner's hash. Two rows agree on a symbol about as often as they share
/// weight, and unrelated rows almost never do. Sign bits agree half the time by chance, which at the low
/// cosines of text would take thousands of bands to make up for.
/// </summary>
internal static class MinHash
{
    public const int SymbolCount = 256;

    private const int OffsetCount = 1 << 13;
    private const int Unrolled = 4;

    // A feature's 256 times are a run of this table, which stays in cache where a table per feature would not.
    private static readonly float[] Times = MakeTimes();

    /// <summary>How often two rows at this cosine agree on a symbol, when each has as much to itself as the other.</summary>
    public static double Agreement(double cosine) => cosine <= 0 ? 0 : cosine / (2 - cosine);

    /// <summary>The same when one row lies wholly within the other, which is when they agree least.</summary>
    public static double LeastAgreement(double cosine) => cosine <= 0 ? 0 : cosine * cosine;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Compute(ReadOnlySpan<uint> features, ReadOnlySpan<float> weights, Span<byte> symbols, InstructionSet set)
    {
        Span<uint> best = stackalloc uint[SymbolCount];
        best.Fill(uint.MaxValue);
        Span<Runner> runners = stackalloc Runner[128];
        for (int start = 0; start < features.Length; start += runners.Length)
        {
            int count = Math.Min(runners.Length, features.Length - start);
            for (int i = 0; i < count; i++)
            {
                ulong hash = Mix.At(0, features[start + i]);
                float weight = weights[start + i];
                runners[i] = new((int)(hash % OffsetCount), 1 / (weight * weight), (uint)(hash >> 56));
            }

            if (set == InstructionSet.Scalar)
            {
                RaceScalar(runners[..count], best);
            }
            else if (set == InstructionSet.Avx512)
            {
                Race512(runners[..count], best);
            }
            else
            {
                Race(runners[..count], best);
            }
        }

        ReadOnlySpan<Vector128<uint>> fours = MemoryMarshal.Cast<uint, Vector128<uint>>(best);
        for (int at = 0; at < fours.Length; at += 4)
        {
            Vector128<ushort> low = Vector128.Narrow(fours[at], fours[at + 1]);
            Vector128.Narrow(low, Vector128.Narrow(fours[at + 2], fours[at + 3])).CopyTo(symbols[(4 * at)..]);
        }
    }

    // Positive floats order as their bits do, so with the symbol in the low byte one minimum finds both time and winner.
    private static void RaceScalar(ReadOnlySpan<Runner> runners, Span<uint> best)
    {
        foreach (Runner runner in runners)
        {
            for (int j = 0; j < SymbolCount; j++)
            {
                best[j] = Math.Min(best[j], (BitConverter.SingleToUInt32Bits(Times[runner.Offset + j] * runner.Slowness) & ~0xFFu) | runner.Symbol);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Race(ReadOnlySpan<Runner> runners, Span<uint> best)
    {
        Span<Vector<uint>> lanes = MemoryMarshal.Cast<uint, Vector<uint>>(best);
        ref float times = ref MemoryMarshal.GetArrayDataReference(Times);
        var high = new Vector<uint>(~0xFFu);
        nuint width = (nuint)Vector<float>.Count;
        for (int at = 0; at < lanes.Length; at += Unrolled)
        {
            (Vector<uint> a, Vector<uint> b, Vector<uint> c, Vector<uint> d) = (lanes[at], lanes[at + 1], lanes[at + 2], lanes[at + 3]);
            foreach (ref readonly Runner runner in runners)
            {
                ref float run = ref Unsafe.Add(ref times, runner.Offset + (at * Vector<float>.Count));
                var slowness = new Vector<float>(runner.Slowness);
                var symbol = new Vector<uint>(runner.Symbol);
                a = Vector.Min(a, (Vector.AsVectorUInt32(Vector.LoadUnsafe(ref run) * slowness) & high) | symbol);
                b = Vector.Min(b, (Vector.AsVectorUInt32(Vector.LoadUnsafe(ref run, width) * slowness) & high) | symbol);
                c = Vector.Min(c, (Vector.AsVectorUInt32(Vector.LoadUnsafe(ref run, 2 * width) * slowness) & high) | symbol);
                d = Vector.Min(d, (Vector.AsVectorUInt32(Vector.LoadUnsafe(ref run, 3 * width) * slowness) & high) | symbol);
            }

            (lanes[at], lanes[at + 1], lanes[at + 2], lanes[at + 3]) = (a, b, c, d);
        }
    }

    // Vector<T> is only half this wide unless the process asks for more.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Race512(ReadOnlySpan<Runner> runners, Span<uint> best)
    {
        Span<Vector512<uint>> lanes = MemoryMarshal.Cast<uint, Vector512<uint>>(best);
        ref float times = ref MemoryMarshal.GetArrayDataReference(Times);
        for (int at = 0; at < lanes.Length; at += Unrolled)
        {
            Vector512<uint> a = lanes[at], b = lanes[at + 1], c = lanes[at + 2], d = lanes[at + 3];
            foreach (ref readonly Runner runner in runners)
            {
                ref float run = ref Unsafe.Add(ref times, runner.Offset + (at * 16));
                var slowness = Vector512.Create(runner.Slowness);
                var symbol = Vector512.Create(runner.Symbol);
                a = Vector512.Min(a, Finish(Vector512.LoadUnsafe(ref run) * slowness, symbol));
                b = Vector512.Min(b, Finish(Vector512.LoadUnsafe(ref run, 16) * slowness, symbol));
                c = Vector512.Min(c, Finish(Vector512.LoadUnsafe(ref run, 32) * slowness, symbol));
                d = Vector512.Min(d, Finish(Vector512.LoadUnsafe(ref run, 48) * slowness, symbol));
            }

            (lanes[at], lanes[at + 1], lanes[at + 2], lanes[at + 3]) = (a, b, c, d);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<uint> Finish(Vector512<float> time, Vector512<uint> symbol) =>
            (time.AsUInt32() & Vector512.Create(~0xFFu)) | symbol;
    }

    private static float[] MakeTimes()
    {
        float[] times = new float[OffsetCount + SymbolCount];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = (float)-PortableMath.Log(Math.Max(Mix.ToUnit(Mix.At(1, (ulong)i)), 1e-12));
        }

        return times;
    }

    private readonly record struct Runner(int Offset, float Slowness, uint Symbol);
}
