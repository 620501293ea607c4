namespace SignFull.Core.Estimators;

/// <summary>One query, ready to be held against stored codes. Thread-safe.</summary>
internal abstract class QueryScorer
{
    /// <summary>Nearer to 1, the slope of a likelihood is too flat or too steep to test by.</summary>
    public const double HighestTestedFloor = 0.999;

    /// <summary>What lets a scan of sign bits shortlist; null for other codes.</summary>
    public virtual SignWeights? Signs => null;

    /// <summary>The estimate, not clamped.</summary>
    public abstract double Estimate(ReadOnlySpan<byte> code);

    /// <summary>The same, except that an estimate under the floor may come back as negative infinity, sooner.</summary>
    public virtual double Estimate(ReadOnlySpan<byte> code, double floor) => Estimate(code);

    /// <summary>
    /// What lets a scan of cells shortlist those that reach a floor; null if there is no such test for that floor.
    /// </summary>
    /// <param name="squares">Of the codes to be tested.</param>
    public virtual CellTest? TestFor(double floor, Lazy<SquaresRange> squares) => null;

    /// <summary>Whether Mle may judge a row by a floor alone. With few projections a likelihood can have two peaks.</summary>
    protected static bool TrustsFloor(double floor, int projectionCount) => floor > 0 && projectionCount >= 32;
}
