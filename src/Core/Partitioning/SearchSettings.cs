using System.Text;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning;

/// <summary>Which rows the result files hold.</summary>
internal enum ResultKind
{
    All,
    Groups,
    Duplicates,
    Unique,
    Merged,
}

/// <summary>Everything that the result depends on. Each property is saved under the name of its parameter.</summary>
internal sealed record SearchSettings
{
    public required IReadOnlyList<InputFile> Path { get; init; }

    public IReadOnlyList<string>? Property { get; init; }

    public IReadOnlyList<string>? ExcludeProperty { get; init; }

    public string? IdProperty { get; init; }

    public RowKind? As { get; init; }

    public bool AsDocument { get; init; }

    public string? Worksheet { get; init; }

    public int? Dimension { get; init; }

    public char? Delimiter { get; init; }

    /// <summary>A code page.</summary>
    public int? Encoding { get; init; }

    public string? Culture { get; init; }

    public IReadOnlyList<string>? Header { get; init; }

    public int? HeaderRow { get; init; }

    public string? JsonPath { get; init; }

    public double? MissingValue { get; init; }

    public double? Threshold { get; init; }

    /// <summary>Null to go by the rows.</summary>
    public MatchMethod? MatchBy { get; init; }

    public double MinimumProbability { get; init; } = FieldJudge.DefaultProbability;

    public IReadOnlyList<string> BlankValue { get; init; } = [];

    public IReadOnlyList<string> MatchOn { get; init; } = [];

    public double Recall { get; init; } = DedupOptions.DefaultRecall;

    /// <summary>Null for the method's own rule.</summary>
    public KeepRule? Keep { get; init; }

    public string? KeepBy { get; init; }

    public bool KeepLeast { get; init; }

    public ResultKind Return { get; init; }

    public IReadOnlyDictionary<string, MergeRule> MergeRule { get; init; } = new Dictionary<string, MergeRule>();

    public IReadOnlyDictionary<string, double>? Weight { get; init; }

    public bool Standardize { get; init; }

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public long Seed { get; init; } = Projections.Matrix.DefaultSeed;

    /// <summary>Pairs of ids.</summary>
    public IReadOnlyList<string[]> Exception { get; init; } = [];

    public IReadOnlyList<Decision> Decision { get; init; } = [];

    /// <summary>Null to choose from the size of the input.</summary>
    public int? PartitionCount { get; init; }

    /// <summary>Up to this many rows, by fields, every partition sees all sketches. No parameter sets it.</summary>
    public int SharedRows { get; init; } = 1 << 20;

    public byte[]? Matrix { get; init; }

    public byte[]? Model { get; init; }

    /// <summary>With the method settled, and what follows from it.</summary>
    public SearchSettings By(MatchMethod method) => this with { MatchBy = method, Keep = Keep ?? method.DefaultKeep() };

    public ReadOptions ToReadOptions(RowLayout? expected) => new()
    {
        Property = Property,
        ExcludeProperty = ExcludeProperty,
        IdProperty = IdProperty,
        As = As ?? (expected is null && MatchBy == MatchMethod.Fields && Dimension is null ? RowKind.Text : null),
        AsDocument = AsDocument,
        Worksheet = Worksheet,
        Dimension = Dimension,
        Delimiter = Delimiter,
        Encoding = Encoding is { } page ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? System.Text.Encoding.GetEncoding(page) : null,
        Culture = Culture,
        Header = Header,
        HeaderRow = HeaderRow,
        JsonPath = JsonPath,
        MissingValue = MissingValue,
        Expected = expected,
        KeyColumns = GroupBy,
        SingledOut = [.. Weight?.Keys ?? []],
    };

    /// <summary>As one machine would be given them, but for the model.</summary>
    public DedupOptions ToOptions() => new()
    {
        Threshold = Threshold,
        MinimumProbability = MinimumProbability,
        Fields = new() { Named = Property ?? [], BlankValues = BlankValue, MatchOn = MatchOn, Weights = Weight },
        Seed = Seed,
        Keep = Keep ?? default,
        KeepBy = KeepBy,
        KeepsLeast = KeepLeast,
        MergeRules = MergeRule.ToDictionary(StringComparer.OrdinalIgnoreCase),
        Culture = Culture,
        Recall = Recall,
        GroupBy = GroupBy,
        Exceptions = ToExceptions(),
        Decisions = Decision,
    };

    private PairExceptions ToExceptions()
    {
        var exceptions = new PairExceptions();
        foreach (string[] pair in Exception)
        {
            exceptions.Add(pair[0], pair[1]);
        }

        return exceptions;
    }
}
