using static System.FormattableString;

namespace SignFull.Core.Projections;

/// <summary>The settings of a matrix that its sketches carry too.</summary>
internal readonly record struct MatrixSettings(MatrixKind Kind, int ProjectionCount, long Seed)
{
    /// <summary>Names the first that differs, with this value first; null if none does.</summary>
    public string? Difference(MatrixSettings other) =>
        Kind != other.Kind ? $"Kind ({Kind}, not {other.Kind})"
        : ProjectionCount != other.ProjectionCount ? Invariant($"ProjectionCount ({ProjectionCount}, not {other.ProjectionCount})")
        : Seed != other.Seed ? Invariant($"Seed ({Seed}, not {other.Seed})")
        : null;
}
