namespace SignFull;

/// <summary>The estimated cosine of a query and a stored row.</summary>
public class Match
{
    internal Match(string queryId, string matchId, double raw, double standardError, (double Lower, double Upper) interval, string estimator) =>
        (QueryId, MatchId, RawEstimate, StandardError, (Lower, Upper), Estimator) = (queryId, matchId, raw, standardError, interval, estimator);

    private protected Match(Match other)
        : this(other.QueryId, other.MatchId, other.RawEstimate, other.StandardError, (other.Lower, other.Upper), other.Estimator)
    {
    }

    public string QueryId { get; }

    public string MatchId { get; }

    /// <summary>The estimate, clamped to [-1, 1].</summary>
    public double Similarity => Math.Clamp(RawEstimate, -1, 1);

    public double RawEstimate { get; }

    public double StandardError { get; }

    /// <summary>The low end of the confidence interval for the true cosine.</summary>
    public double Lower { get; }

    public double Upper { get; }

    public string Estimator { get; }

    public override string ToString() => FormattableString.Invariant($"{QueryId} ~ {MatchId}: {Similarity:0.###}");
}
