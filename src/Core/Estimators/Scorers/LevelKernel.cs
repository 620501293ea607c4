using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using SignFull.Core.Codings;
using SignFull.Core.Common;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>Multiplies a code's levels by a query, and by themselves. Instruction sets differ only in the rounding of the sums.</summary>
internal static class LevelKernel
{
    /// <param name="levels">One for every value that a byte can hold.</param>
    public static (double Product, double Squares) Sum(ReadOnlySpan<byte> code, int bits, float[] levels, ReadOnlySpan<double> query, InstructionSet set)
    {
        int groups = set >= InstructionSet.Avx2 && code.Length >= sizeof(ulong) ? query.Length / 8 : 0;
        (double product, double squares) = groups > 0 ? InRegisters(code, bits, levels.AsSpan(0, 1 << Quantizer.MaxBits), query[..(8 * groups)]) : default;
        ReadOnlySpan<double> rest = query[(8 * groups)..];
        if (rest.IsEmpty)
        {
            return (product, squares);
        }

        using var cells = new Rented<int>(rest.Length);
        using var buffer = new Rented<double>(rest.Length);
        CellKernels.Unpack(code[(groups * bits)..], bits, cells.Span, set);
        Span<double> values = buffer.Span;
        ReadOnlySpan<int> indices = cells.Span;
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = levels[indices[j]];
        }

        return (product + TensorPrimitives.Dot(values, rest), squares + TensorPrimitives.Dot<double>(values, values));
    }

    // Eight cells at a time. Up to 16 levels sit in two registers, where a permute is several times quicker than a gather.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe (double, double) InRegisters(ReadOnlySpan<byte> code, int bits, ReadOnlySpan<float> levels, ReadOnlySpan<double> query)
    {
        Vector256<uint> shifts = Vector256.Create(0, 1, 2, 3, 0, 1, 2, 3u) * (uint)bits, mask = Vector256.Create((1u << bits) - 1);
        Vector256<float> first = Vector256.Create(levels), second = Vector256.Create(levels[8..]);
        Vector256<double> productLow = default, productHigh = default, squaresLow = default, squaresHigh = default;
        ReadOnlySpan<Vector256<double>> weights = MemoryMarshal.Cast<double, Vector256<double>>(query);
        fixed (float* table = levels)
        {
            for (int at = 0, next = 0; next < weights.Length; at += bits, next += 2)
            {
                int from = Math.Min(at, code.Length - sizeof(ulong));
                ulong word = MemoryMarshal.Read<ulong>(code[from..]) >> (8 * (at - from));
                var halves = Vector256.Create(Vector128.Create((uint)word), Vector128.Create((uint)(word >> (4 * bits))));
                Vector256<int> cells = (Avx2.ShiftRightLogicalVariable(halves, shifts) & mask).AsInt32();
                Vector256<float> values = bits > 4 ? Avx2.GatherVector256(table, cells, sizeof(float))
                    : Avx.BlendVariable(Avx2.PermuteVar8x32(first, cells), Avx2.PermuteVar8x32(second, cells), (cells << 28).AsSingle());
                (Vector256<double> low, Vector256<double> high) = Vector256.Widen(values);
                productLow = Fma.MultiplyAdd(low, weights[next], productLow);
                productHigh = Fma.MultiplyAdd(high, weights[next + 1], productHigh);
                squaresLow = Fma.MultiplyAdd(low, low, squaresLow);
                squaresHigh = Fma.MultiplyAdd(high, high, squaresHigh);
            }
        }

        return (Vector256.Sum(productLow + productHigh), Vector256.Sum(squaresLow + squaresHigh));
    }
}
