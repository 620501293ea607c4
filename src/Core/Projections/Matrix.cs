using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;
using static System.FormattableString;

namespace SignFull.Core.Projections;

/// <summary>The numbers are saved in matrix files.</summary>
internal enum MatrixKind
{
    Gaussian = 0,
    Orthogonal = 1,
    Trained = 2,
}

/// <summary>An immutable recipe that turns rows into unit vectors and those into k numbers, the same on every machine.</summary>
internal sealed class Matrix
{
    public const int MaxProjectionCount = 1 << 16;
    public const int DefaultProjectionCount = 256;
    public const long DefaultSeed = 1;

    private readonly Lazy<IProjector> _projector;
    private string? _fingerprint;

    private Matrix(MatrixKind kind, int projectionCount, long seed, FeatureMap features, Func<IProjector> makeProjector)
    {
        CheckProjectionCount(kind, projectionCount);
        (Kind, ProjectionCount, Seed, Features, _projector) = (kind, projectionCount, seed, features, new(makeProjector));
    }

    public MatrixKind Kind { get; }

    public int ProjectionCount { get; }

    public long Seed { get; }

    public FeatureMap Features { get; }

    /// <summary>How many of a row's first features an orthogonal or trained matrix rotates.</summary>
    public int RotatedDimension { get; private init; }

    /// <summary>Null unless the matrix is trained.</summary>
    public TrainedModel? Model { get; private init; }

    /// <summary>Sixteen hexadecimal digits that depend on the whole recipe.</summary>
    public string Fingerprint => _fingerprint ??= MatrixFormat.Fingerprint(ToBytes());

    public static Matrix Gaussian(int projectionCount, long seed, FeatureMap features) =>
        new(MatrixKind.Gaussian, projectionCount, seed, features, () => new GaussianProjector(projectionCount, seed, ProjectionKernel.Best));

    /// <param name="dimension">With 0, as for text, or past <see cref="OrthogonalProjector.MaxDimension"/>, the entries stay Gaussian.</param>
    public static Matrix Orthogonal(int projectionCount, long seed, FeatureMap features, long dimension)
    {
        int rotated = dimension <= OrthogonalProjector.MaxDimension ? (int)dimension : 0;
        IProjector Make() => rotated > 0 ? new OrthogonalProjector(projectionCount, seed, rotated) : new GaussianProjector(projectionCount, seed, ProjectionKernel.Best);
        return new(MatrixKind.Orthogonal, projectionCount, seed, features, Make) { RotatedDimension = rotated };
    }

    public static Matrix Trained(long seed, FeatureMap features, TrainedModel model) =>
        new(MatrixKind.Trained, model.Projector.Count, seed, features, () => model)
        {
            RotatedDimension = model.Dimension,
            Model = model,
        };

    /// <param name="source">What to call the bytes in an error, such as a file's path.</param>
    public static Matrix FromBytes(ReadOnlySpan<byte> bytes, string source) => MatrixFormat.Read(bytes, source);

    public static void CheckProjectionCount(MatrixKind kind, long count)
    {
        int most = kind == MatrixKind.Trained ? TrainedModel.MaxProjectionCount : MaxProjectionCount;
        if (count < 1 || count > most)
        {
            (string id, Fault fault) = count < 1 ? (ErrorId.ValueOutOfRange, Fault.Argument) : (ErrorId.LimitExceeded, Fault.Limit);
            throw new SignFullException(id, fault, Invariant($"{kind} matrices have 1 to {most:N0} projections, not {count:N0}. Give a -ProjectionCount in that range; 256 to 1,024 suit most data.")) { Target = count };
        }
    }

    /// <summary>
    /// Writes count x k numbers, row-major, on this thread. Unless the matrix is trained, each is standard normal for a unit row.
    /// Dense rows go fastest in multiples of <see cref="ProjectionKernel.BlockRows"/>.
    /// </summary>
    public void Project(VectorBatch rows, int start, int count, Span<float> y) => _projector.Value.Project(rows, start, count, y[..(count * ProjectionCount)]);

    /// <summary>Projects every row, on all threads.</summary>
    public float[] Project(VectorBatch rows, Work work) => _projector.Value.ProjectAll(rows, ProjectionCount, work);

    public byte[] ToBytes() => MatrixFormat.Write(this);

    /// <summary>Names the first setting that differs, with this matrix's value first; null if they are the same matrix.</summary>
    public string? Difference(Matrix other) =>
        new MatrixSettings(Kind, ProjectionCount, Seed).Difference(new(other.Kind, other.ProjectionCount, other.Seed)) is { } setting ? setting
        : Fingerprint == other.Fingerprint ? null
        : Features.Difference(other.Features)
            ?? (RotatedDimension != other.RotatedDimension ? Invariant($"Dimension ({RotatedDimension}, not {other.RotatedDimension})") : "fitted rows");
}
