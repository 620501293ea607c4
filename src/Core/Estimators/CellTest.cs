using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    private readonly Codec _codec;
    private readonly float[] _costs;

    /// <param name="gains">
    /// For each projection, one for each value that its bits can take. They are overwritten.
    /// </param>
    /// <param name="needed">What the gains of a code add up to at the least.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CellTest(Codec codec, float[] gains, double needed)
    {
        (_codec, _costs) = (codec, gains);
        int bits = codec.Coding.Bits, cells = codec.Coding.Cells.Count;
        double most = 0, terms = Math.Abs(needed);
        for (int j = 0; j < codec.ProjectionCount; j++)
        {
            Span<float> own = gains.AsSpan(j << bits, cells);
            float best = float.MinValue;
            foreach (float gain in own)
            {
                best = float.MaxNative(best, gain);
            }

            foreach (ref float gain in own)
            {
                gain = best - gain;
            }

            gains.AsSpan((j << bits) + cells, (1 << bits) - cells).Clear();
            (most, terms) = (most + best, terms + Math.Abs(best));
        }

        Budget = most - needed + (Slack * terms);
    }

    /// <summary>In the order of the gains. None is negative.</summary>
    public ReadOnlySpan<float> Costs => _costs;

    public double Budget { get; }

    /// <summary>Room for the gains of a coding.</summary>
    public static float[] NewGains(Codec codec) => new float[codec.ProjectionCount << codec.Coding.Bits];

    /// <summary>What one projection of an unrelated row costs on average.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanCost(int projection)
    {
        (Quantizer cells, double sum) = (_codec.Coding.Cells, 0);
        for (int cell = 0; cell < cells.Count; cell++)
        {
            sum += cells.Chance(cell) * _costs[(projection << _codec.Coding.Bits) + cell];
        }

        return sum;
    }

    /// <summary>What a code leaves of the budget; negative if it fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Surplus(ReadOnlySpan<byte> code) => Budget - _codec.Coding.Bits switch
    {
        2 => Cost(code, 2),
        3 => Cost(code, 3),
        4 => Cost(code, 4),
        int bits => Cost(code, bits),
    };

    /// <summary>Inlined, so that the usual widths get constant shifts. Eight cells fill whole bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(ReadOnlySpan<byte> code, int bits)
    {
        ReadOnlySpan<float> costs = _costs;
        double sum = 0;
        for (; code.Length >= sizeof(ulong) && costs.Length >= 8 << bits; code = code[bits..],
            costs = costs[(8 << bits)..])
        {
            ulong word = MemoryMarshal.Read<ulong>(code);
            ref float first = ref MemoryMarshal.GetReference(costs);
            sum += Pair(ref first, word, 0, bits) + Pair(ref first, word, 2, bits)
                + (Pair(ref first, word, 4, bits) + Pair(ref first, word, 6, bits));
        }

        // What is left fits one word.
        ulong rest = 0;
        for (int i = Math.Min(code.Length, sizeof(ulong)) - 1; i >= 0; i--)
        {
            rest = (rest << 8) | code[i];
        }

        for (int at = 0; at < costs.Length; at += 1 << bits, rest >>= bits)
        {
            sum += costs[at + ((int)rest & ((1 << bits) - 1))];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Pair(ref float costs, ulong word, int cell, int bits) =>
        Unsafe.Add(ref costs, (nuint)(cell << bits) + (nuint)((word >> (cell * bits)) & ((1UL << bits) - 1)))
        + Unsafe.Add(
            ref costs, (nuint)((cell + 1) << bits) + (nuint)((word >> ((cell + 1) * bits)) & ((1UL << bits) - 1)));
}
