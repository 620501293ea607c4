using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;

namespace SignFull.Core.Codings;

/// <summary>Everything that a sketch carries about how it was made. Sketches of one run share one.</summary>
internal sealed record SketchOrigin(Coding Coding, MatrixKind MatrixKind, int ProjectionCount, long Seed, string Fingerprint, SketchLayout Layout)
{
    private string? _layoutText;

    public string LayoutText => _layoutText ??= Layout.ToString();

    public Codec Codec { get; } = new(Coding, ProjectionCount, Seed);

    /// <summary>
    /// A trained matrix's corrections follow the signs. The length of a Mixed code is for its matrix to check.
    /// </summary>
    public int MostBytes => IsMixed
        ? LevelBudget.MaxBytes
        : Codec.ByteCount + (MatrixKind == MatrixKind.Trained ? Correction.ByteCount : 0);

    private bool IsMixed => Coding == Coding.Mixed;

    /// <summary>
    /// The version of a sketch's properties and of the layout of its code: the oldest that has its coding.
    /// </summary>
    public static int FormatOf(string coding) =>
        coding.Equals(nameof(CodingKind.Mixed), StringComparison.OrdinalIgnoreCase) ? 2 : 1;

    public static SketchOrigin Of(Matrix matrix, Coding coding, SketchLayout layout) =>
        new(coding, matrix.Kind, matrix.ProjectionCount, matrix.Seed, matrix.Fingerprint, layout);

    public bool IsValid(ReadOnlySpan<byte> code) =>
        IsMixed ? code.Length >= LevelBudget.MinBytes && MatrixKind == MatrixKind.Trained
        : code.Length == MostBytes && Codec.IsValid(code)
        && (MatrixKind != MatrixKind.Trained || Correction.Read(code[Codec.ByteCount..]) is { Scale: >= 0 and < float.PositiveInfinity, Offset: > float.NegativeInfinity and < float.PositiveInfinity });

    /// <summary>Names a setting in which this sketch's matrix is not the given one, this sketch's value first; null if it is.</summary>
    public string? Difference(Matrix matrix) =>
        MatrixDifference(Of(matrix, Coding, matrix.Features.Layout is { } layout ? SketchLayout.Of(layout) : Layout));

    /// <summary>Names a setting that keeps two sketches from belonging to one set; null if there is none.</summary>
    public string? Difference(SketchOrigin other) => MatrixDifference(other)
        ?? (Coding != other.Coding ? $"Coding ({Coding}, not {other.Coding})" : Layout.Difference(other.Layout));

    private string? MatrixDifference(SketchOrigin other) =>
        new MatrixSettings(MatrixKind, ProjectionCount, Seed).Difference(new(other.MatrixKind, other.ProjectionCount, other.Seed)) is { } setting ? setting
        : Fingerprint == other.Fingerprint ? null
        : Layout.Difference(other.Layout) ?? $"Dimension, Weight, Standardize or the rows it was fitted on (fingerprint {Fingerprint}, not {other.Fingerprint})";
}
