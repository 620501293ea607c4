using SignFull.Core.Matching.Decisions;

namespace SignFull.Core.Matching;

internal enum KeepRule
{
    /// <summary>The row most like the others; the earlier on a tie.</summary>
    Typical,
    First,
    Last,
}

internal sealed record DedupOptions
{
    public const double DefaultRecall = 0.99;
    public const double DefaultVectorThreshold = 0.95;
    public const int DefaultAlwaysScanRows = 25_000;

    /// <summary>Null to choose one.</summary>
    public double? Threshold { get; init; }

    public KeepRule Keep { get; init; }

    /// <summary>The chance of finding a pair that lies just at the threshold.</summary>
    public double Recall { get; init; } = DefaultRecall;

    /// <summary>Scan every pair of sketches, however many rows there are.</summary>
    public bool Exhaustive { get; init; }

    /// <summary>Columns that must agree exactly.</summary>
    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public PairExceptions? Exceptions { get; init; }

    /// <summary>Up to this many rows the scan is quick and misses less, so bands are not prepared.</summary>
    public int AlwaysScanRows { get; init; } = DefaultAlwaysScanRows;
}
