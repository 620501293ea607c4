using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Storage;

/// <summary>The settings that a call spells out. They make a new store, and must agree with one that exists.</summary>
internal sealed record StoreRequest
{
    public Matrix? Matrix { get; init; }

    public MatchModel? Model { get; init; }

    /// <summary>Null unless the call insists on one way of matching.</summary>
    public bool? IsByFields { get; init; }

    /// <summary>Whether a new store of text matches by fields where the call does not insist.</summary>
    public bool PrefersFields { get; init; }

    /// <summary>
    /// Whether a matrix that is fitted for cosine keeps numbers whole, and takes <see cref="Fields"/>.
    /// </summary>
    public bool CleansText { get; init; }

    public int? ProjectionCount { get; init; }

    public long? Seed { get; init; }

    public Coding? Coding { get; init; }

    public FieldOptions Fields { get; init; } = new();

    public bool Standardize { get; init; }

    public RowKind? As { get; init; }

    public int? Dimension { get; init; }

    public IReadOnlyList<string>? Columns { get; init; }

    public IReadOnlyList<string>? GroupBy { get; init; }

    public double? Threshold { get; init; }

    public double? MinimumProbability { get; init; }

    /// <summary>What another store must agree with for its records to mean the same as this one's.</summary>
    public static StoreRequest Like(StoreSettings settings) => new()
    {
        Matrix = settings.Matrix,
        Coding = settings.Sketcher.Coding,
        As = settings.Layout.Kind,
        Dimension = settings.Layout.Dimension,
        Columns = settings.Layout.Columns ?? [],
        GroupBy = settings.GroupBy,
    };

    /// <summary>
    /// For a run that records nothing, and so may try any cut, or cosine on a store that matches by fields.
    /// </summary>
    public StoreRequest WithoutCut() =>
        this with { Threshold = null, MinimumProbability = null, IsByFields = IsByFields == true ? true : null };

    /// <param name="other">What to call the source of this request in the error.</param>
    public void Check(StoreSettings store, string path, string other, string remedy)
    {
        (string? setting, remedy) = (OtherMethod(store) ?? OtherRows(store) ?? OtherFit(store)) is { } fixedSetting
            ? (fixedSetting, remedy)
            : (OtherCut(store), "Try another cut with -NoUpdate, and change it for good with Set-SketchStore.");
        if (setting is not null)
        {
            throw new SignFullException(ErrorId.StoreMismatch, Fault.Argument,
                $"The store '{path}' differs from {other} in {setting}. Nothing was changed. {remedy}")
            { Target = path };
        }
    }

    private static string List(IReadOnlyList<string>? names) => names is null or [] ? "none" : ColumnSet.List(names);

    private static bool Same(IReadOnlyList<string>? names, IReadOnlyList<string> others) =>
        (names ?? []).SequenceEqual(others, StringComparer.OrdinalIgnoreCase);

    private static bool IsBlankTo(StoreSettings store, string value) =>
        store.Layout is { Kind: RowKind.Text, Columns: { } columns }
        && store.Matrix.Features.Apply(RowBatch.FromText([.. columns], [[.. columns.Select(_ => value)]])).IsBlank(0);

    // Each of these names the first setting that differs, with the store's value first.
    private string? OtherMethod(StoreSettings store) =>
        IsByFields == true && !store.IsByFields ? "-MatchBy (Cosine, not Fields)"
        : Model is not null && store.IsByFields && !StoreSettings.SketchAlike(Model, store.Model!) ? "-Model"
        : null;

    private string? OtherRows(StoreSettings store)
    {
        (Matrix matrix, RowLayout layout, Coding coding) = (store.Matrix, store.Layout, store.Sketcher.Coding);
        bool hasOtherGroups = GroupBy is not null
            && !Same(store.GroupBy, StoreSettings.InOrder(GroupBy.Select(store.Renames.FirstName)));
        return Matrix is not null && matrix.Difference(Matrix) is { } difference ? $"-Matrix: {difference}"
            : ProjectionCount is { } count && count != matrix.ProjectionCount ? Invariant($"-ProjectionCount ({matrix.ProjectionCount}, not {count})")
            : Seed is { } seed && seed != matrix.Seed ? Invariant($"-Seed ({matrix.Seed}, not {seed})")
            : Coding is not null && Coding != coding ? $"its coding ({coding}, not {Coding})"
            : As is { } kind && kind != layout.Kind ? $"-As ({layout.Kind}, not {kind})"
            : Dimension is { } dimension && dimension != layout.Dimension ? Invariant($"-Dimension ({layout.Dimension}, not {dimension})")
            : Columns is not null && !Same(layout.Columns, Columns)
                ? $"-Property ({List(layout.Columns)}; not {List(Columns)})"
            : hasOtherGroups ? $"-GroupBy ({List(store.GroupBy)}; not {List(GroupBy)})"
            : null;
    }

    private string? OtherFit(StoreSettings store)
    {
        // A model has its weights apart from its matrix.
        var fit = new FitOptions { Weights = store.IsByFields ? null : Fields.Weights, Standardize = Standardize };
        Dictionary<string, double> OwnWeights() =>
            store.Model!.Columns.ToDictionary(column => column.Name, column => column.Weight);
        bool hasOtherWeights = store.IsByFields && Fields.Weights is { Count: > 0 }
            && !ColumnWeights.Bind(Fields.Weights, store.Layout).SameAs(ColumnWeights.Bind(OwnWeights(), store.Layout));
        string[] settling = Fields.MatchOn.Count == 0
            ? []
            : [.. (store.Model?.Compared ?? []).Where(column => column.Settles).Select(column => column.Name)];
        IEnumerable<string> matchOn = Fields.MatchOn.Select(name => store.Renames.FirstName(name.Trim()));
        return store.Matrix.Features.Difference(fit) is { } setting ? $"-{setting}"
            : hasOtherWeights ? "-Weight"
            : !Same(StoreSettings.InOrder(settling), StoreSettings.InOrder(matchOn))
                ? $"-MatchOn ({List(settling)}; not {List(Fields.MatchOn)})"
            : Fields.BlankValues.FirstOrDefault(value => !IsBlankTo(store, value)) is { } value
                ? $"-BlankValue (it compares '{value}')"
            : null;
    }

    private string? OtherCut(StoreSettings store) =>
        IsByFields == false && store.IsByFields ? "-MatchBy (Fields, not Cosine)"
        : Threshold is { } threshold && store.Threshold is { } recorded && threshold != recorded
            ? store.IsByFields
                ? "-Threshold (it matches by fields, not by cosine)"
                : Invariant($"-Threshold ({recorded}, not {threshold})")
        : MinimumProbability is { } probability && probability != store.MinimumProbability
            ? Invariant($"-MinimumProbability ({store.MinimumProbability}, not {probability})")
        : null;
}
