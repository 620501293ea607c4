using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SignFull.Core.Projections;

/// <summary>Orthogonalization with a fixed order of operations. A library's QR promises none, and sketches depend on every bit.</summary>
internal static class GramSchmidt
{
    /// <summary>Makes at most <paramref name="dimension"/> vectors orthonormal in place, each against those before it.</summary>
    public static void Orthonormalize(Span<float> vectors, int dimension, CancellationToken token = default)
    {
        for (int at = 0; at < vectors.Length; at += dimension)
        {
            token.ThrowIfCancellationRequested();
            Span<float> vector = vectors.Slice(at, dimension);

            // A second pass removes what rounding left of the first.
            for (int pass = 0; pass < 2; pass++)
            {
                for (int earlier = 0; earlier < at; earlier += dimension)
                {
                    ReadOnlySpan<float> unit = vectors.Slice(earlier, dimension);
                    TensorPrimitives.FusedMultiplyAdd(unit, -Dot(unit, vector), vector, vector);
                }

                TensorPrimitives.Divide(vector, Math.Max(MathF.Sqrt(Dot(vector, vector)), float.Epsilon), vector);
            }
        }
    }

    /// <summary>A dot product in eight running sums on every processor, where TensorPrimitives.Dot follows the register width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        Vector256<float> sums = default;
        int i = 0;
        for (; i + Vector256<float>.Count <= left.Length; i += Vector256<float>.Count)
        {
            sums += Vector256.Create(left[i..]) * Vector256.Create(right[i..]);
        }

        float sum = 0;
        for (int lane = 0; lane < Vector256<float>.Count; lane++)
        {
            sum += sums[lane];
        }

        for (; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }
}
