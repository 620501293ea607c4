using SignFull.Core.Matching;

namespace SignFull;

/// <summary>Why two rows match or do not.</summary>
public sealed class RecordComparison
{
    internal RecordComparison(string queryId, string matchId, Explanation explanation)
    {
        (QueryId, MatchId, IsMatch, Similarity) = (queryId, matchId, explanation.IsMatch, explanation.Pair.Similarity);
        (MatchProbability, Evidence) = (Bits.ToProbability(explanation.Pair.LogOdds), explanation.Pair.LogOdds);
        Columns = [.. explanation.Reasons.Select(reason => new ColumnEvidence(reason))];
    }

    public string QueryId { get; }

    public string MatchId { get; }

    /// <summary>Whether the run puts them in one group or, in a join, lets them match.</summary>
    public bool IsMatch { get; }

    public double MatchProbability { get; }

    /// <summary>The sum over <see cref="Columns"/>: the odds of a match are 2 to this power.</summary>
    public double Evidence { get; }

    public double Similarity { get; }

    /// <summary>Each column, and then in brackets the evidence that comes from no one column.</summary>
    public ColumnEvidence[] Columns { get; }
}
