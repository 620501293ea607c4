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

    /// <summary>Each centroid's distance from every other, made when first needed.</summary>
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Margins(ReadOnlySpan<float> dots, Span<float> margins)
    {
        int own = Nearest(dots, out _);
        float least = SquaredDistance(own, dots[own]) + Rounding;
        float[] gaps = _gaps[own] ??= Gaps(own);
        for (int i = 0; i < gaps.Length; i++)
        {
            margins[i] = float.MaxNative(SquaredDistance(i, dots[i]) - least, 0) / (2 * gaps[i]);
        }
    }

    /// <summary>The nearest centroid, and the first on a tie, from one row's dot products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nearest(ReadOnlySpan<float> dots, out float squaredDistance)
    {
        int nearest = 0;
        float least = float.MaxValue;
        for (int i = 0; i < _squares.Length; i++)
        {
            float distance = _squares[i] - (2 * dots[i]);
            if (distance < least)
            {
                (nearest, least) = (i, distance);
            }
        }

        squaredDistance = Math.Max(0, 1 + least);
        return nearest;
    }

    private float[] Gaps(int centroid)
    {
        float[] gaps = new float[Count];
        Dots(Rows, centroid, 1, gaps);
        for (int i = 0; i < gaps.Length; i++)
        {
            gaps[i] = MathF.Sqrt(Math.Max(_squares[centroid] + _squares[i] - (2 * gaps[i]), 0) + Rounding);
        }

        return gaps;
    }
}
