using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Storage;

/// <summary>The settings that a call spells out. They make a new store, and must agree with one that exists.</summary>
internal sealed record StoreRequest
{
    public Matrix? Matrix { get; init; }

    public int? ProjectionCount { get; init; }

    public long? Seed { get; init; }

    public Coding? Coding { get; init; }

    public FitOptions Fit { get; init; } = new();

    public RowKind? As { get; init; }

    public int? Dimension { get; init; }

    public IReadOnlyList<string>? Columns { get; init; }

    public IReadOnlyList<string>? GroupBy { get; init; }

    public double? Threshold { get; init; }

    /// <summary>What another store must agree with to be merged with this one.</summary>
    public static StoreRequest Like(StoreSettings settings) => new()
    {
        Matrix = settings.Matrix,
        Coding = settings.Sketcher.Coding,
        As = settings.Layout.Kind,
        Dimension = settings.Layout.Dimension,
        Columns = settings.Layout.Columns ?? [],
        GroupBy = settings.GroupBy,
        Threshold = settings.Threshold,
    };

    public StoreRequest WithoutCut() => this with { Threshold = null };

    /// <param name="other">What to call the source of this request in the error.</param>
    public void Check(StoreSettings store, string path, string other, string remedy)
    {
        (string? setting, remedy) = Contradiction(store) is { } fixedSetting ? (fixedSetting, remedy)
            : (OtherCut(store), "Try another cut with -NoUpdate, and change it for good with Set-SketchStore.");
        if (setting is not null)
        {
            throw new SignFullException(ErrorId.StoreMismatch, Fault.Argument, $"The store '{path}' differs from {other} in {setting}. Nothing was changed. {remedy}") { Target = path };
        }
    }

    private static string List(IReadOnlyList<string>? names) => names is null or [] ? "none" : ColumnSet.List(names);

    private static bool Same(IReadOnlyList<string>? names, IReadOnlyList<string> others) => (names ?? []).SequenceEqual(others, StringComparer.OrdinalIgnoreCase);

    private string? OtherCut(StoreSettings store) =>
        Threshold is { } threshold && store.Threshold is { } recorded && threshold != recorded ? Invariant($"-Threshold ({recorded}, not {threshold})") : null;

    /// <summary>Names the first setting that differs, with the store's value first.</summary>
    private string? Contradiction(StoreSettings store)
    {
        (Matrix matrix, RowLayout layout, Coding coding) = (store.Matrix, store.Layout, store.Sketcher.Coding);
        return Matrix is not null && matrix.Difference(Matrix) is { } difference ? $"-Matrix: {difference}"
            : ProjectionCount is { } count && count != matrix.ProjectionCount ? Invariant($"-ProjectionCount ({matrix.ProjectionCount}, not {count})")
            : Seed is { } seed && seed != matrix.Seed ? Invariant($"-Seed ({matrix.Seed}, not {seed})")
            : Coding is not null && Coding != coding ? $"its coding ({coding}, not {Coding})"
            : As is { } kind && kind != layout.Kind ? $"-As ({layout.Kind}, not {kind})"
            : Dimension is { } dimension && dimension != layout.Dimension ? Invariant($"-Dimension ({layout.Dimension}, not {dimension})")
            : Columns is not null && !Same(layout.Columns, Columns) ? $"-Property ({List(layout.Columns)}; not {List(Columns)})"
            : GroupBy is not null && !Same(store.GroupBy, StoreSettings.InOrder(GroupBy.Select(store.Renames.FirstName))) ? $"-GroupBy ({List(store.GroupBy)}; not {List(GroupBy)})"
            : matrix.Features.Difference(Fit) is { } fit ? $"-{fit}"
            : null;
    }
}
