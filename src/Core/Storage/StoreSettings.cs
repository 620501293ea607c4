using SignFull.Core.Codings;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Storage;

/// <summary>What a store remembers of the calls that made it, so that later calls need only its path.</summary>
/// <param name="Layout">Saved apart from the matrix, since an unfitted matrix has none.</param>
/// <param name="Threshold">Null until the first run that looks for duplicates.</param>
internal sealed record StoreSettings(
    Sketcher Sketcher, RowLayout Layout, string IdColumn, IReadOnlyList<string> GroupBy,
        IReadOnlyList<string> KeptColumns, double? Threshold)
{
    /// <summary>Fewer rows than this say too little about what is common, and about where duplicates begin.</summary>
    public const int MinRowsToLearn = 100;

    private readonly Lazy<MatchModel>? _model;

    public Matrix Matrix => Sketcher.Matrix;

    /// <summary>Null in a store that matches by cosine. A saved one is read when first asked for.</summary>
    public MatchModel? Model
    {
        get => _model?.Value;
        init => (_model, IsModelSaved) = (value is null ? null : new(value), false);
    }

    /// <summary>Gives the settings the model that their file holds.</summary>
    public Func<MatchModel> SavedModel
    {
        init => (_model, IsModelSaved) = (new(value), true);
    }

    public bool IsModelSaved { get; private init; }

    public bool IsByFields => _model is not null;

    public double MinimumProbability { get; init; } = FieldJudge.DefaultProbability;

    /// <summary>Whichever of the probability and the threshold decides.</summary>
    public double? Cut => IsByFields ? MinimumProbability : Threshold;

    /// <summary>By cosine it accepts no pair until there is a threshold.</summary>
    public PairJudge Judge => Model is { } model
        ? new FieldJudge(model, MinimumProbability, model.Radius)
        : new CosineJudge(Threshold ?? double.PositiveInfinity);

    /// <summary>The -Property and -BlankValue that the model was fitted with, for when it is fitted again.</summary>
    public IReadOnlyList<string> NamedColumns { get; init; } = [];

    public IReadOnlyList<string> BlankValues { get; init; } = [];

    /// <summary>The threshold was chosen from too few rows, and the first batch that has enough chooses again.</summary>
    public bool IsThresholdProvisional { get; init; }

    /// <summary>
    /// The last run before the cut or the lessons changed.
    /// A row recorded by then is matched afresh when it comes again.
    /// </summary>
    public int LastStaleRun { get; init; }

    public ColumnRenames Renames { get; init; } = ColumnRenames.None;

    private string[] UsedColumns => [IdColumn, .. Layout.Columns ?? [], .. GroupBy];

    /// <summary>The hash of the -GroupBy values depends on their order, so a store has its own.</summary>
    public static string[] InOrder(IEnumerable<string> groupBy) =>
        [.. groupBy.Distinct(StringComparer.OrdinalIgnoreCase).Order(StringComparer.OrdinalIgnoreCase)];

    /// <summary>Whether two models make the same sketches of a row, whatever their habits and lessons.</summary>
    public static bool SketchAlike(MatchModel one, MatchModel other)
    {
        string Fingerprint(MatchModel model) => ModelFormat.Fingerprint(model.WithHabits(other.Habits));
        return one.Compared.Length == other.Compared.Length && Fingerprint(one) == Fingerprint(other);
    }

    /// <summary>
    /// Whether a link with this judgement may stand: the judge accepts it, or somebody has answered for it.
    /// </summary>
    public bool Holds(Judgement judgement) => judgement.LogOdds >= FieldJudge.Answered || Judge.Accepts(judgement);

    /// <summary>A call's options, with what the store has settled in place of theirs.</summary>
    public DedupOptions Applied(DedupOptions options) => options with
    {
        Model = Model,
        Threshold = Threshold,
        MinimumProbability = MinimumProbability,
        GroupBy = GroupBy,
        Seed = Matrix.Seed,
        Decisions = [],
    };

    /// <summary>Has a reader line its rows up with the store's columns.</summary>
    public ReadOptions Configure(ReadOptions options) => options with
    {
        Expected = Layout,
        OtherNames = Renames.ByName,
        Optional = [.. (Model?.Columns ?? []).Where(column => !column.IsCompared).Select(column => column.Name)],
        RemedyForLack = name => $"If '{name}' has a new name, tell the store with Set-SketchStore -Rename. "
            + $"If it is gone, pipe the rows through Select-Object *, '{name}', which adds it empty.",
    };

    /// <summary>What the store does with each of its columns, and with any more that a batch of text brings.</summary>
    public ColumnUse[] UsesOf(RowBatch batch) =>
    [
        .. Model is { } model ? ColumnUse.Of(model) : ColumnUse.Of(Layout),
        .. from name in Layout is { Kind: RowKind.Text } && !batch.IsBare ? batch.SourceColumns : []
           where name != batch.IdColumn && !Uses(Renames.FirstName(name)) && !batch.ComparedColumns.Contains(name)
           select new ColumnUse(name, "", IsCompared: false, "the store was made without it"),
    ];

    /// <returns>-1 for a column that is not kept.</returns>
    public int PlaceOfKept(string column) =>
        KeptColumns.ToList().FindIndex(kept => kept.Equals(column, StringComparison.OrdinalIgnoreCase));

    public StoreSettings Knowing(Lessons lessons) =>
        lessons.AnswerCount == Model!.Lessons.AnswerCount ? this : this with { Model = Model.With(lessons) };

    /// <summary>These settings, keeping the given columns too.</summary>
    public StoreSettings Keeping(IEnumerable<string> columns) =>
        this with { KeptColumns = [.. KeptColumns.Union(columns, StringComparer.OrdinalIgnoreCase)] };

    /// <summary>These settings, knowing that a column may come under another name.</summary>
    /// <exception cref="Common.SignFullException">
    /// The store has no such column, or has one of the other name.
    /// </exception>
    public StoreSettings Renaming(string name, string otherName) =>
        this with { Renames = Renames.With(name, otherName, UsedColumns, KeptColumns) };

    public bool Uses(string column) => UsedColumns.Contains(column, StringComparer.OrdinalIgnoreCase);
}
