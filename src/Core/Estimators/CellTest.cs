using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Codings;

namespace SignFull.Core.Estimators;

/// <summary>The least and the greatest sum of squared levels among some codes, with levels at variance 1.</summary>
internal readonly record struct SquaresRange(double Least, double Most);

/// <summary>
/// A test that every code whose estimate reaches some floor passes: each projection's cell has a cost, and the costs
/// add up to no more than a budget. Being a sum, it fits a scan's tables whatever the estimator.
/// </summary>
internal sealed class CellTest
{
    /// <summary>As a share of the terms of a sum, more than rounding can move it.</summary>
    private const double Slack = 2e-6;

    private const int Run = CellValues.Run;

    private readonly int _bits;
    private readonly float[] _meanCosts;

    /// <param name="gains">They are overwritten with the costs.</param>
    /// <param name="needed">What the gains of a code add up to at the least.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellTest(Codec codec, CellValues gains, double needed)
    {
        (_bits, Costs, _meanCosts) = (codec.Coding.Bits, gains, new float[gains.Runs * Run]);
        Quantizer cells = codec.Coding.Cells;
        double most = 0, terms = Math.Abs(needed);
        for (int run = 0; run < gains.Runs; run++)
        {
            Span<Vector256<float>> own = gains.OfRun(run)[..cells.Count];
            Vector256<float> best = own[0], mean = default;
            foreach (Vector256<float> gain in own)
            {
                best = Vector256.MaxNative(best, gain);
            }

            for (int cell = 0; cell < own.Length; cell++)
            {
                own[cell] = best - own[cell];
                mean += own[cell] * (float)cells.Chance(cell);
            }

            mean.CopyTo(_meanCosts, run * Run);
            (most, terms) = (most + Vector256.Sum(best), terms + Vector256.Sum(Vector256.Abs(best)));
        }

        Budget = most - needed + (Slack * terms);
    }

    /// <summary>None is negative.</summary>
    public CellValues Costs { get; }

    /// <summary>What each projection of an unrelated row costs on average.</summary>
    public ReadOnlySpan<float> MeanCosts => _meanCosts;

    public double Budget { get; }

    /// <summary>What a code leaves of the budget; negative if it fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Surplus(ReadOnlySpan<byte> code) => Budget - _bits switch
    {
        2 => Cost(code, 2),
        3 => Cost(code, 3),
        4 => Cost(code, 4),
        int bits => Cost(code, bits),
    };

    /// <summary>Inlined, so that the usual widths get constant shifts. The cells of a run fill whole bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(ReadOnlySpan<byte> code, int bits)
    {
        ReadOnlySpan<float> costs = Costs.All;
        double sum = 0;
        for (int run = 0, at = 0; run < costs.Length; run += Run << bits, at += bits)
        {
            ulong word = WordAt(code, at);
            ref float first = ref Unsafe.AsRef(in costs[run]);
            sum += One(ref first, word, 0, bits) + One(ref first, word, 1, bits)
                + (One(ref first, word, 2, bits) + One(ref first, word, 3, bits))
                + (One(ref first, word, 4, bits) + One(ref first, word, 5, bits)
                    + (One(ref first, word, 6, bits) + One(ref first, word, 7, bits)));
        }

        return sum;
    }

    /// <summary>Turning the word three bits short leaves the cell multiplied by the length of a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float One(ref float costs, ulong word, int place, int bits) => Unsafe.Add(
        ref Unsafe.Add(ref costs, place), (nuint)(ulong.RotateRight(word, (place * bits) - 3) & (((1UL << bits) - 1) * Run)));

    /// <summary>Eight bytes, with zeros for those past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(ReadOnlySpan<byte> code, int at)
    {
        if (code.Length >= sizeof(ulong))
        {
            int from = Math.Min(at, code.Length - sizeof(ulong));
            return MemoryMarshal.Read<ulong>(code[from..]) >> (8 * (at - from));
        }

        ulong word = 0;
        for (int i = code.Length - 1; i >= at; i--)
        {
            word = (word << 8) | code[i];
        }

        return word;
    }
}
