using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Projections;

/// <summary>Points that rows gather round, and the search for a unit row's nearest.</summary>
internal sealed class Centroids
{
    /// <summary>More than rounding can move a squared distance between unit rows.</summary>
    private const float Rounding = 1e-5f;

    private readonly float[] _squares;

    /// <summary>Twice each centroid's distance from every other, made when first needed.</summary>
    private readonly float[]?[] _gaps;

    public Centroids(float[] values, int dimension)
    {
        Rows = VectorBatch.Dense(values, dimension);
        Projector = new PackedMatrix(values, dimension);
        _squares = [.. Enumerable.Range(0, Count).Select(i => PortableMath.Dot(Rows.Values(i), Rows.Values(i)))];
        _gaps = new float[Count][];
    }

    public VectorBatch Rows { get; }

    public PackedMatrix Projector { get; }

    public int Count => Rows.Count;

    /// <summary>Writes each row's dot product with each centroid.</summary>
    public void Dots(VectorBatch rows, int start, int count, Span<float> dots) =>
        Projector.Project(rows, start, count, dots);

    /// <summary>The same for every row, on all threads.</summary>
    public float[] Dots(VectorBatch rows, Work work) => Projector.ProjectAll(rows, Count, work);

    /// <summary>Between a centroid and a unit row, from their dot product.</summary>
    public float SquaredDistance(int centroid, float dot) => 1 + (_squares[centroid] - (2 * dot));

    /// <summary>
    /// Writes, for each centroid, a row's distance from the plane midway between it and the row's own. No point that is
    /// nearest to that centroid can be nearer to the row. The row's own centroid gets 0.
    /// </summary>
    public void Margins(ReadOnlySpan<float> dots, Span<float> margins)
    {
        int own = Nearest(dots, margins);
        TensorPrimitives.Subtract(margins, margins[own] + Rounding, margins);
        TensorPrimitives.Max(margins, 0, margins);
        TensorPrimitives.Divide(margins, _gaps[own] ??= Gaps(own), margins);
    }

    /// <summary>The nearest centroid, and the first on a tie, from one row's dot products.</summary>
    [SkipLocalsInit]
    public int Nearest(ReadOnlySpan<float> dots, out float squaredDistance)
    {
        Span<float> distances = stackalloc float[Count];
        int nearest = Nearest(dots, distances);
        squaredDistance = Math.Max(0, 1 + distances[nearest]);
        return nearest;
    }

    /// <param name="distances">Gets each centroid's squared distance from the row, less 1.</param>
    private int Nearest(ReadOnlySpan<float> dots, Span<float> distances)
    {
        TensorPrimitives.MultiplyAdd(dots[..Count], -2, _squares, distances);
        return distances.IndexOfBits(TensorPrimitives.Min<float>(distances));
    }

    private float[] Gaps(int centroid)
    {
        float[] gaps = new float[Count];
        Dots(Rows, centroid, 1, gaps);
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = 2 * MathF.Sqrt(Math.Max(_squares[centroid] + _squares[i] - (2 * gaps[i]), 0) + Rounding);
        }

        return gaps;
    }
}
