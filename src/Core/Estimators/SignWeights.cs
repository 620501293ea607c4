namespace SignFull.Core.Estimators;

/// <summary>Ties a query's estimates to T, the sum of its weights with the signs of a stored code.</summary>
internal sealed class SignWeights(float[] weights, Func<double, double> leastSum)
{
    /// <summary>The query's projections; for Collision, their signs.</summary>
    public ReadOnlySpan<float> Weights => weights;

    /// <summary>No code whose T is less than this has a raw estimate that reaches the threshold. It may be infinite.</summary>
    public double LeastSum(double threshold) => leastSum(threshold) - (1e-9 * weights.Length);
}
