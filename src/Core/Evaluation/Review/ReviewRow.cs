using SignFull.Core.Matching;

namespace SignFull.Core.Evaluation;

/// <summary>One row of a report, with its scores against the head of its group.</summary>
/// <param name="Cells">
/// By piped column, and shorter where later rows brought more columns. Null for a keeper known only by its id.
/// </param>
internal sealed record ReviewRow(string Id, string?[]? Cells, double Similarity = 1, double StandardError = 0)
{
    /// <summary>Null where rows were matched by cosine.</summary>
    public double? Probability { get; init; }

    /// <summary>Null unless the run is at hand.</summary>
    public IReadOnlyList<Reason>? Reasons { get; init; }

    public string Cell(int column) => (column < Cells?.Length ? Cells[column] : null) ?? "";

    public double Score(bool byProbability) => byProbability ? Probability!.Value : Similarity;
}
