using SignFull.Core.Matching;

namespace SignFull.Core.Evaluation;

/// <summary>What is known of the run behind a report. Rows that have been through a file bring none of it.</summary>
internal sealed record ReviewSettings
{
    public required string Title { get; init; }

    public bool IsJoin { get; init; }

    /// <summary>Null where only the rows can tell.</summary>
    public bool? IsByFields { get; init; }

    public double? Threshold { get; init; }

    public double? MinimumProbability { get; init; }

    /// <summary>Null where it is not known: then differences are marked in every column.</summary>
    public IReadOnlyList<string>? ComparedColumns { get; init; }

    /// <summary>Vectors' numbers say little to a reader, so their other columns are shown first.</summary>
    public bool ComparesVectors { get; init; }

    /// <summary>The rows that the run read, if it still holds them.</summary>
    public MatchInput? Input { get; init; }

    /// <summary>What can explain pairs and list near misses.</summary>
    public FieldRun? Fields { get; init; }

    /// <summary>Those of a join, with each row numbered within its own input.</summary>
    public IReadOnlyList<Pair> Matches { get; init; } = [];

    public int MostNearMisses { get; init; }

    /// <summary>What to say at the top of a page that has no groups.</summary>
    public string WhenEmpty { get; init; } = "";

    /// <summary>Figures of the run, which come before those of the page.</summary>
    public IReadOnlyList<(string Name, long Value)> Counts { get; init; } = [];

    /// <summary>Names and values to list under the counts.</summary>
    public IReadOnlyList<(string Name, string Value)> Listed { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
}
