namespace SignFull;

/// <summary>Two rows that meet the threshold.</summary>
public sealed class DuplicatePair
{
    internal DuplicatePair(string queryId, string matchId, double similarity, double standardError) =>
        (QueryId, MatchId, Similarity, StandardError) = (queryId, matchId, similarity, standardError);

    /// <summary>The later row.</summary>
    public string QueryId { get; }

    /// <summary>The earlier or stored row.</summary>
    public string MatchId { get; }

    public double Similarity { get; }

    /// <summary>0 where the similarity is exact.</summary>
    public double StandardError { get; }
}
