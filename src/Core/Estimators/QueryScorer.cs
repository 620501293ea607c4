namespace SignFull.Core.Estimators;

/// <summary>One query, ready to be held against stored codes. Thread-safe.</summary>
internal abstract class QueryScorer
{
    /// <summary>What lets a scan of sign bits shortlist; null where every code must be scored.</summary>
    public virtual SignWeights? Signs => null;

    /// <summary>The estimate, not clamped.</summary>
    public abstract double Estimate(ReadOnlySpan<byte> code);

    /// <summary>The same, except that an estimate under the floor may come back as negative infinity, sooner.</summary>
    public virtual double Estimate(ReadOnlySpan<byte> code, double floor) => Estimate(code);

    /// <summary>Whether Mle may judge a row by a floor alone. With few projections a likelihood can have two peaks.</summary>
    protected static bool TrustsFloor(double floor, int projectionCount) => floor > 0 && projectionCount >= 32;
}
