using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

internal static class Ranking
{
    /// <summary>
    /// The chance that, of two rows held against one query, the less similar gets the higher estimate. The two estimates are
    /// taken as jointly normal, as in the asymmetric paper's Theorem 3.
    /// </summary>
    /// <param name="correlation">Of the two estimates. It depends on how alike the two rows are to each other.</param>
    public static double MisorderProbability(ErrorModel model, double rho, double otherRho, double correlation, int projectionCount)
    {
        Moments one = model.At(rho), other = model.At(otherRho);
        double variance = one.VarianceFactor + other.VarianceFactor - (2 * correlation * Math.Sqrt(one.VarianceFactor * other.VarianceFactor));
        double apart = Math.Abs(rho + one.Bias - otherRho - other.Bias);
        return apart == 0 ? 0.5 : StandardNormal.Tail(apart / Math.Sqrt(Math.Max(variance, 0) / projectionCount));
    }
}
