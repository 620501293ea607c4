using SignFull.Core.Estimators;

namespace SignFull.Cmdlets;

/// <summary>Gives raw estimates their standard errors and intervals.</summary>
internal sealed class MatchBuilder(Estimator estimator, double confidence)
{
    public const double DefaultConfidence = 0.95;

    private readonly string _name = estimator.Kind.ToString();

    public Match Create(string queryId, string matchId, double raw) =>
        new(queryId, matchId, raw, estimator.StandardError(raw), estimator.Interval(raw, confidence), _name);
}
