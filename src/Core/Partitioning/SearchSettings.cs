using System.Text;
using SignFull.Core.Features;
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

    public double Recall { get; init; } = DedupOptions.DefaultRecall;

    public KeepRule Keep { get; init; }

    public ResultKind Return { get; init; }

    public IReadOnlyDictionary<string, double>? Weight { get; init; }

    public bool Standardize { get; init; }

    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public long Seed { get; init; } = Projections.Matrix.DefaultSeed;

    /// <summary>Pairs of ids.</summary>
    public IReadOnlyList<string[]> Exception { get; init; } = [];

    /// <summary>Null to choose from the size of the input.</summary>
    public int? PartitionCount { get; init; }

    public byte[]? Matrix { get; init; }

    public ReadOptions ToReadOptions(RowLayout? expected) => new()
    {
        Property = Property,
        ExcludeProperty = ExcludeProperty,
        IdProperty = IdProperty,
        As = As,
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
    };

    public FitOptions ToFitOptions() => new() { Weights = Weight, Standardize = Standardize };

    public PairExceptions ToExceptions()
    {
        var exceptions = new PairExceptions();
        foreach (string[] pair in Exception)
        {
            exceptions.Add(pair[0], pair[1]);
        }

        return exceptions;
    }
}
