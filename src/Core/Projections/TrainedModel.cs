using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;
using SignFull.Core.Projections.Levels;

namespace SignFull.Core.Projections;

/// <summary>
/// What a trained matrix has learnt: centroids, and the directions R along which a row's residual r = u - c from its
/// nearest centroid is coded. The code is a <see cref="LevelCode"/>, or else signs s and a <see cref="Correction"/>.
/// For signs, with f = |r|^2 / |Rr|_1, the cosine of a query q and u is estimated as q.c + c.r + f s.R(q - c). That
/// is exact for q = u, so the error shrinks with |q - u|.
/// </summary>
internal sealed record TrainedModel : IProjector
{
    public const int MaxCentroids = 256;

    /// <summary>
    /// Training holds a square matrix of this side, so wider rows go through <see cref="Narrowing"/>.
    /// </summary>
    public const int MaxDimension = 4096;

    public const int MaxProjectionCount = 4096;

    /// <summary>Caps f for a residual of which R sees under about a tenth, where it would only magnify noise.</summary>
    private const float LeastSeenShare = 0.1f;

    private readonly float[] _projectedCentroids;

    public TrainedModel(Centroids centroids, float[] directions)
    {
        (Centroids, Directions) = (centroids, directions);
        Projector = new PackedMatrix(directions, Dimension);
        _projectedCentroids = new float[centroids.Count * Projector.Count];
        Projector.Project(centroids.Rows, 0, centroids.Count, _projectedCentroids);
    }

    public int Dimension => Centroids.Rows.Dimension;

    public Centroids Centroids { get; }

    /// <summary>The rows of R, one after another.</summary>
    public float[] Directions { get; }

    /// <summary>R, for rows that have been narrowed if they need it.</summary>
    public PackedMatrix Projector { get; }

    /// <summary>The standard error at cosine p is this times the root of 1 - p, as measured on rows held out of training.</summary>
    public float ErrorScale { get; init; }

    /// <summary>Null where the code is signs.</summary>
    public LevelCode? Levels { get; init; }

    public bool IsNarrowing { get; init; }

    public void Project(VectorBatch rows, int start, int count, Span<float> y) =>
        Project(Projector, rows, start, count, y);

    /// <summary>Writes each row's dot product with each centroid.</summary>
    public void CentroidDots(VectorBatch rows, int start, int count, Span<float> dots) =>
        Project(Centroids.Projector, rows, start, count, dots);

    /// <summary>Rc for a centroid c.</summary>
    public ReadOnlySpan<float> ProjectedCentroid(int centroid) =>
        _projectedCentroids.AsSpan(centroid * Projector.Count, Projector.Count);

    public int CentroidOf(ReadOnlySpan<byte> code) =>
        Levels is null ? Correction.Read(code[^Correction.ByteCount..]).Centroid : LevelCode.Centroid(code);

    public bool CouldHaveMade(ReadOnlySpan<byte> code) =>
        code.Length == (Levels?.ByteCount ?? (((Projector.Count + 7) / 8) + Correction.ByteCount))
            && CentroidOf(code) < Centroids.Count;

    /// <summary>Writes Rr for a row's residual r from a centroid, and measures r.</summary>
    /// <param name="y">The row's projections, on directions that are orthonormal.</param>
    /// <param name="dot">Its dot product with the centroid.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResidualLengths Residual(ReadOnlySpan<float> y, int centroid, float dot, Span<float> residual)
    {
        TensorPrimitives.Subtract(y, ProjectedCentroid(centroid), residual);
        float inside = PortableMath.Dot(residual, residual);
        return new(inside, Math.Max(Centroids.SquaredDistance(centroid, dot) - inside, 0));
    }

    /// <summary>Writes the rows' level codes, from their projections y.</summary>
    public void Encode(VectorBatch rows, int start, int count, ReadOnlySpan<float> y, Span<byte> codes)
    {
        int k = Projector.Count, bytes = Levels!.ByteCount;
        using var dots = new AlignedFloats(count * Centroids.Count);
        using var residual = new Rented<float>(k);
        CentroidDots(rows, start, count, dots.Span);
        for (int row = 0; row < count; row++)
        {
            ReadOnlySpan<float> own = dots.Span.Slice(row * Centroids.Count, Centroids.Count);
            int nearest = Centroids.Nearest(own, out _);
            ResidualLengths lengths = Residual(y.Slice(row * k, k), nearest, own[nearest], residual.Span);
            Levels.Encode(nearest, residual.Span, lengths, codes.Slice(row * bytes, bytes));
        }
    }

    /// <summary>Turns the rows' projections y into those of their residuals, whose signs are to be stored, and gives each row's correction.</summary>
    public void Reduce(VectorBatch rows, int start, Span<float> y, Span<Correction> corrections)
    {
        int k = Projector.Count;
        using var dots = new AlignedFloats(corrections.Length * Centroids.Count);
        CentroidDots(rows, start, corrections.Length, dots.Span);
        for (int row = 0; row < corrections.Length; row++)
        {
            corrections[row] = Reduce(dots.Span.Slice(row * Centroids.Count, Centroids.Count), y.Slice(row * k, k));
        }
    }

    private void Project(PackedMatrix onto, VectorBatch rows, int start, int count, Span<float> y)
    {
        if (!IsNarrowing)
        {
            onto.Project(rows, start, count, y);
            return;
        }

        for (int done = 0, size; done < count; done += size)
        {
            size = Math.Min(ProjectionKernel.BlockRows, count - done);
            onto.Project(Narrowing.Apply(rows, start + done, size), 0, size, y[(done * onto.Count)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Correction Reduce(ReadOnlySpan<float> dots, Span<float> y)
    {
        int nearest = Centroids.Nearest(dots, out float squaredDistance);
        ReadOnlySpan<float> centre = ProjectedCentroid(nearest);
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
