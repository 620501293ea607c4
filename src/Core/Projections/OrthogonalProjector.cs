using System.Numerics.Tensors;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;

namespace SignFull.Core.Projections;

/// <summary>
/// Projects on directions that are orthogonal in sets of <c>dimension</c>. Rows of open dimension may
/// have features past it; those get Gaussian entries, so that they still count.
/// </summary>
internal sealed class OrthogonalProjector(int projectionCount, long seed, int dimension) : IProjector
{
    /// <summary>Past this, random directions are as good as orthogonal already, and a rotation only costs time.</summary>
    public const int MaxDimension = 1 << 16;

    /// <summary>Past this, the Hadamard rotation is both faster than a held matrix and close enough to uniform.</summary>
    private const int MaxHeldDimension = 256;

    private readonly GaussianProjector _beyond = new(projectionCount, seed, ProjectionKernel.Best);

    private readonly IProjector _rotation = dimension <= MaxHeldDimension
        ? new PackedMatrix(Directions(projectionCount, seed, dimension), dimension)
        : new HadamardRotation(projectionCount, seed, dimension);

    /// <summary>The Gaussian matrix's directions, orthogonalized. Each keeps its random length, so that projections stay normal in few dimensions too.</summary>
    private static float[] Directions(int count, long seed, int dimension)
    {
        var entries = new GaussianEntries(seed);
        float[] directions = new float[count * dimension], lengths = new float[count];
        for (int j = 0; j < count; j++)
        {
            Span<float> direction = directions.AsSpan(j * dimension, dimension);
            for (int i = 0; i < dimension; i++)
            {
                direction[i] = entries[(uint)i, j];
            }

            lengths[j] = MathF.Sqrt(PortableMath.Dot(direction, direction));
        }

        for (int first = 0; first < count; first += dimension)
        {
            GramSchmidt.Orthonormalize(directions.AsSpan(first * dimension, Math.Min(dimension, count - first) * dimension), dimension);
        }

        for (int j = 0; j < count; j++)
        {
            Span<float> direction = directions.AsSpan(j * dimension, dimension);
            TensorPrimitives.Multiply(direction, lengths[j], direction);
        }

        return directions;
    }

    public void Project(VectorBatch rows, int start, int count, Span<float> y)
    {
        _rotation.Project(rows, start, count, y);
        if (!rows.IsSparse && rows.Dimension <= dimension)
        {
            return;
        }

        using var extra = new AlignedFloats(projectionCount);
        uint[] everyFeature = [.. Enumerable.Range(0, rows.Dimension).Select(feature => (uint)feature)];
        for (int row = 0; row < count; row++)
        {
            ReadOnlySpan<uint> features = rows.IsSparse ? rows.Features(start + row) : everyFeature;
            int first = features.IndexOfAnyInRange((uint)dimension, uint.MaxValue);
            if (first >= 0)
            {
                Span<float> target = y.Slice(row * projectionCount, projectionCount);
                _beyond.Project(features[first..], rows.Values(start + row)[first..], extra.Span);
                TensorPrimitives.Add(target, extra.Span, target);
            }
        }
    }
}
