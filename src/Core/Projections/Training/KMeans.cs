using System.Numerics.Tensors;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;

namespace SignFull.Core.Projections.Training;

/// <summary>Lloyd's algorithm on unit rows.</summary>
internal static class KMeans
{
    /// <param name="rows">In random order: the first ones are the starting points.</param>
    public static Centroids Fit(VectorBatch rows, int count, Work work, int rounds = 10)
    {
        int dimension = rows.Dimension;
        var centroids = new Centroids(rows.Buffer[..(count * dimension)].ToArray(), dimension);
        for (int round = 0; round < rounds; round++)
        {
            work.Progress("Finding centroids", round, rounds);
            int[] nearest = Assign(rows, centroids, work), sizes = new int[count];
            float[] sums = new float[count * dimension];
            for (int row = 0; row < rows.Count; row++)
            {
                Span<float> sum = sums.AsSpan(nearest[row] * dimension, dimension);
                TensorPrimitives.Add(sum, rows.Values(row), sum);
                sizes[nearest[row]]++;
            }

            for (int i = 0; i < count; i++)
            {
                // A centroid with no rows stays where it is.
                Span<float> sum = sums.AsSpan(i * dimension, dimension);
                TensorPrimitives.Divide(sizes[i] > 0 ? sum : centroids.Rows.Values(i), Math.Max(sizes[i], 1), sum);
            }

            centroids = new Centroids(sums, dimension);
        }

        return centroids;
    }

    /// <summary>Writes each row less its nearest centroid. The target may be the rows' own buffer.</summary>
    public static void Subtract(VectorBatch rows, Centroids centroids, float[] residuals, Work work)
    {
        int[] nearest = Assign(rows, centroids, work);
        for (int row = 0; row < rows.Count; row++)
        {
            TensorPrimitives.Subtract(rows.Values(row), centroids.Rows.Values(nearest[row]), residuals.AsSpan(row * rows.Dimension));
        }
    }

    private static int[] Assign(VectorBatch rows, Centroids centroids, Work work)
    {
        int[] nearest = new int[rows.Count];
        work.For(((rows.Count - 1) / ProjectionKernel.BlockRows) + 1, () => new float[ProjectionKernel.BlockRows * centroids.Count], (block, dots) =>
        {
            int start = block * ProjectionKernel.BlockRows, count = Math.Min(ProjectionKernel.BlockRows, rows.Count - start);
            centroids.Dots(rows, start, count, dots);
            for (int row = 0; row < count; row++)
            {
                nearest[start + row] = centroids.Nearest(dots.AsSpan(row * centroids.Count), out _);
            }
        });
        return nearest;
    }
}
