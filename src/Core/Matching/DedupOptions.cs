using SignFull.Core.Common;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

internal enum KeepRule
{
    /// <summary>The row most like the others; the earlier on a tie.</summary>
    Typical,
    First,
    Last,

    /// <summary>The row with most values; then the commonest spelling; then the earlier.</summary>
    MostComplete,
}

internal sealed record DedupOptions
{
    public const double DefaultRecall = 0.99;
    public const double DefaultVectorThreshold = 0.95;
    public const int DefaultAlwaysScanRows = 25_000;

    /// <summary>Null to choose one.</summary>
    public double? Threshold { get; init; }

    public double MinimumProbability { get; init; } = FieldJudge.DefaultProbability;

    /// <summary>Null to fit one on the rows.</summary>
    public MatchModel? Model { get; init; }

    public FieldOptions Fields { get; init; } = new();

    /// <summary>Null for those that ship.</summary>
    public TrainedWeights? Weights { get; init; }

    public long Seed { get; init; } = Projections.Matrix.DefaultSeed;

    public KeepRule Keep { get; init; }

    /// <summary>The column whose greatest or least value is kept, before <see cref="Keep"/> has its say.</summary>
    public string? KeepBy { get; init; }

    public bool KeepsLeast { get; init; }

    /// <summary>The order that <see cref="KeepBy"/> gives the rows. Set by <see cref="Over"/>.</summary>
    public IComparer<int>? KeepOrder { get; private init; }

    /// <summary>Whether, by cosine, a row's claim to be a keeper depends on its values.</summary>
    public bool RanksRows => KeepBy is not null || Keep == KeepRule.MostComplete;

    /// <summary>Where only some of the input is at hand, its <see cref="ValueOrder.ExampleRows"/>.</summary>
    public RowTable? Examples { get; init; }

    /// <summary>By column, in any case.</summary>
    public IReadOnlyDictionary<string, MergeRule> MergeRules { get; init; } = new Dictionary<string, MergeRule>();

    /// <summary>The name of the culture in which the input's dates and numbers are written.</summary>
    public string? Culture { get; init; }

    /// <summary>The chance of finding a pair that lies just at the threshold.</summary>
    public double Recall { get; init; } = DefaultRecall;

    /// <summary>Scan every pair of sketches, however many rows there are.</summary>
    public bool Exhaustive { get; init; }

    /// <summary>Columns that must agree exactly.</summary>
    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public PairExceptions? Exceptions { get; init; }

    /// <summary>Earliest first.</summary>
    public IReadOnlyList<Decision> Decisions { get; init; } = [];

    /// <summary>How many matches a join wants for each row.</summary>
    public int Top { get; init; } = 1;

    /// <summary>Up to this many rows the scan is quick and misses less, so bands are not prepared.</summary>
    public int AlwaysScanRows { get; init; } = DefaultAlwaysScanRows;

    /// <summary>These options for some rows, which must have the columns that they name.</summary>
    public DedupOptions Over(RowTable rows, Work work) =>
        this with { KeepOrder = KeepBy is null ? null : new ValueOrder(rows, KeepBy, KeepsLeast, "-KeepBy", this, work) };
}
