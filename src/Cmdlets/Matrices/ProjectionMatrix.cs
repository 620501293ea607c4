using SignFull.Core.Projections;
using static System.FormattableString;

namespace SignFull;

/// <summary>An immutable recipe that turns rows into projections. Any number of threads may share one.</summary>
public sealed class ProjectionMatrix
{
    private readonly Lazy<Matrix> _core;

    internal ProjectionMatrix(Matrix core) => _core = new(core);

    internal ProjectionMatrix(Func<Matrix> read) => _core = new(read);

    /// <summary>Gaussian, Orthogonal or Trained.</summary>
    public string Kind => Core.Kind.ToString();

    public int ProjectionCount => Core.ProjectionCount;

    /// <summary>The length of each sketch of a matrix that was made with -ByteCount; otherwise 0.</summary>
    public int ByteCount => Core.Model?.Levels?.ByteCount ?? 0;

    public long Seed => Core.Seed;

    /// <summary>Text, Vector, or Any for a matrix that was given neither rows nor a dimension.</summary>
    public string RowKind => Core.Features.Layout?.Kind.ToString() ?? "Any";

    /// <summary>The length that vectors must have; 0 where none is fixed.</summary>
    public int Dimension => Core.Features.Layout?.Dimension ?? 0;

    /// <summary>The columns that it was fitted on, in order; empty if they had no names.</summary>
    public string[] Columns => [.. Core.Features.Layout?.Columns ?? []];

    public long FittedRowCount => Core.Features.FittedRows;

    /// <summary>Equal for two matrices exactly when their sketches can be compared.</summary>
    public string Fingerprint => Core.Fingerprint;

    /// <summary>The size of the exported file.</summary>
    public int RecipeBytes => Core.ToBytes().Length;

    /// <summary>The exported file in Base64. It carries the matrix through CliXml, jobs and remoting.</summary>
    public string Recipe => Convert.ToBase64String(Core.ToBytes());

    /// <summary>The coding of the plan that it was sized by, if it was made in this process.</summary>
    internal string? PlannedCoding { get; init; }

    internal Matrix Core => _core.Value;

    public override string ToString() => Invariant($"{Kind} matrix {Fingerprint} ({ProjectionCount} projections, seed {Seed})");
}
