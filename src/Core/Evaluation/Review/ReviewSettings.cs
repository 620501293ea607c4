namespace SignFull.Core.Evaluation;

/// <summary>What is known of the run behind a report. Rows that have been through a file bring none of it.</summary>
internal sealed record ReviewSettings
{
    public required string Title { get; init; }

    public double? Threshold { get; init; }

    public long? RowsRead { get; init; }

    /// <summary>Null where it is not known: then differences are marked in every column.</summary>
    public IReadOnlyList<string>? ComparedColumns { get; init; }

    /// <summary>Vectors' numbers say little to a reader, so their other columns are shown first.</summary>
    public bool ComparesVectors { get; init; }

    /// <summary>Names and values to list under the counts.</summary>
    public IReadOnlyList<(string Name, string Value)> Listed { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
}
