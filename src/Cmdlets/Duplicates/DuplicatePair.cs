using SignFull.Core.Matching;

namespace SignFull;

/// <summary>Two rows that match.</summary>
public sealed class DuplicatePair
{
    internal DuplicatePair(string queryId, string matchId, Judgement judgement)
    {
        (QueryId, MatchId) = (queryId, matchId);
        (Similarity, StandardError) = (judgement.Similarity, judgement.StandardError);
        MatchProbability = float.IsNaN(judgement.LogOdds) ? null : Bits.ToProbability(judgement.LogOdds);
    }

    /// <summary>The later row.</summary>
    public string QueryId { get; }

    /// <summary>The earlier or stored row.</summary>
    public string MatchId { get; }

    public double Similarity { get; }

    /// <summary>0 where the similarity is exact.</summary>
    public double StandardError { get; }

    /// <summary>Null where rows are matched by cosine.</summary>
    public double? MatchProbability { get; }
}
