using System.Numerics.Tensors;
using SignFull.Core.Common;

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
                    TensorPrimitives.FusedMultiplyAdd(unit, -PortableMath.Dot(unit, vector), vector, vector);
                }

                TensorPrimitives.Divide(vector, Math.Max(MathF.Sqrt(PortableMath.Dot(vector, vector)), float.Epsilon), vector);
            }
        }
    }
}
