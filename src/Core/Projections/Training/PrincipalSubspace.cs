using System.Numerics.Tensors;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Projections.Training;

/// <summary>
/// The directions in which rows vary most. They are rotated at random afterwards, so little but their span matters, and a few rounds
/// of subspace iteration find it in a fraction of the time of a full eigendecomposition, which could not be stopped either.
/// </summary>
internal static class PrincipalSubspace
{
    private const int Rounds = 6;
    private const int ChunkRows = 2048;

    /// <summary>Added to the covariance, as a share of its mean diagonal, so that a few rows still give a full set of directions.</summary>
    private const float Ridge = 1e-2f;

    /// <param name="start">Independent directions, as many as are wanted.</param>
    /// <returns>An orthonormal basis, and the relative variance along each of its directions.</returns>
    public static (float[] Basis, float[] Variances) Find(VectorBatch rows, float[] start, Work work)
    {
        int dimension = rows.Dimension;
        var covariance = new PackedMatrix(Covariance(rows, work), dimension);
        float[] basis = start;
        for (int round = 0; round < Rounds; round++)
        {
            work.Progress("Finding principal directions", round, Rounds);
            basis = covariance.ProjectAll(VectorBatch.Dense(basis, dimension), dimension, work);
            GramSchmidt.Orthonormalize(basis, dimension, work.Token);
        }

        VectorBatch directions = VectorBatch.Dense(basis, dimension), images = VectorBatch.Dense(covariance.ProjectAll(directions, dimension, work), dimension);
        return (basis, [.. Enumerable.Range(0, directions.Count).Select(i => Math.Max(PortableMath.Dot(directions.Values(i), images.Values(i)), Ridge))]);
    }

    private static float[] Covariance(VectorBatch rows, Work work)
    {
        int dimension = rows.Dimension;
        float[] sums = new float[dimension * dimension];
        for (int start = 0; start < rows.Count; start += ChunkRows)
        {
            work.Progress("Measuring spread", start, rows.Count);
            int count = Math.Min(ChunkRows, rows.Count - start);
            VectorBatch columns = VectorBatch.Dense(Dense.Transpose(rows.Buffer.Span.Slice(start * dimension, count * dimension), dimension), count);
            TensorPrimitives.Add(sums, columns.Dots(columns, work), sums);
        }

        double trace = Enumerable.Range(0, dimension).Sum(i => (double)sums[i * (dimension + 1)]);
        TensorPrimitives.Multiply(sums, trace > 1e-20 ? (float)(dimension / trace) : 0, sums);
        for (int i = 0; i < dimension; i++)
        {
            sums[i * (dimension + 1)] += Ridge;
        }

        return sums;
    }
}
