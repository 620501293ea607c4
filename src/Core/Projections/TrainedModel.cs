using System.Runtime.CompilerServices;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;

namespace SignFull.Core.Projections;

/// <summary>
/// What a trained matrix has learnt: centroids, and the directions R along which a row's residual
/// r = u - c from its nearest centroid is reduced to signs s. With f = |r|^2 / |Rr|_1, the cosine of a query q and u
/// is estimated as q.c + c.r + f s.R(q - c). That is exact for q = u, so the error shrinks with |q - u|.
/// </summary>
internal sealed class TrainedModel
{
    public const int MaxCentroids = 256;

    /// <summary>Training holds a square matrix of this side.</summary>
    public const int MaxDimension = 4096;

    public const int MaxProjectionCount = 4096;

    /// <summary>Caps f for a residual of which R sees under about a tenth, where it would only magnify noise.</summary>
    private const float LeastSeenShare = 0.1f;

    private readonly Centroids _centroids;
    private readonly float[] _projectedCentroids;

    public TrainedModel(Centroids centroids, float[] directions, float errorScale)
    {
        (_centroids, Directions, ErrorScale) = (centroids, directions, errorScale);
        Projector = new PackedMatrix(directions, Dimension);
        _projectedCentroids = new float[centroids.Count * Projector.Count];
        Projector.Project(centroids.Rows, 0, centroids.Count, _projectedCentroids);
    }

    public int Dimension => _centroids.Rows.Dimension;

    public VectorBatch Centroids => _centroids.Rows;

    /// <summary>The rows of R, one after another.</summary>
    public float[] Directions { get; }

    public PackedMatrix Projector { get; }

    /// <summary>The standard error at cosine p is this times the root of 1 - p, as measured on rows held out of training.</summary>
    public float ErrorScale { get; }

    /// <summary>A query's dot product with each centroid.</summary>
    public float[] CentroidDots(VectorBatch rows, int row)
    {
        float[] dots = new float[_centroids.Count];
        _centroids.Dots(rows, row, 1, dots);
        return dots;
    }

    /// <summary>Turns the rows' projections y into those of their residuals, whose signs are to be stored, and gives each row's correction.</summary>
    public void Reduce(VectorBatch rows, int start, Span<float> y, Span<Correction> corrections)
    {
        int k = Projector.Count;
        using var dots = new AlignedFloats(corrections.Length * _centroids.Count);
        _centroids.Dots(rows, start, corrections.Length, dots.Span);
        for (int row = 0; row < corrections.Length; row++)
        {
            corrections[row] = Reduce(dots.Span.Slice(row * _centroids.Count, _centroids.Count), y.Slice(row * k, k));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Correction Reduce(ReadOnlySpan<float> dots, Span<float> y)
    {
        int nearest = _centroids.Nearest(dots, out float squaredDistance);
        ReadOnlySpan<float> centre = _projectedCentroids.AsSpan(nearest * y.Length, y.Length);
        double magnitudes = 0, ownSum = 0;
        for (int j = 0; j < y.Length; j++)
        {
            float residual = y[j] - centre[j];
            magnitudes += Math.Abs(residual);
            ownSum += float.CopySign(1, residual + 0f) * y[j];
            y[j] = residual;
        }

        double least = LeastSeenShare * y.Length * Math.Sqrt(squaredDistance);
        float scale = squaredDistance > 0 ? Correction.RoundScale((float)(squaredDistance / Math.Max(magnitudes, least))) : 0;

        // Equal to c.r - f s.Rc, but in this form a row's estimate against itself is 1 whatever became of f.
        return new(nearest, scale, (float)(1.0 - dots[nearest] - (scale * ownSum)));
    }
}
