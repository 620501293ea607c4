using MathNet.Numerics.Distributions;
using SignFull.Core.Codings;
using SignFull.Core.Estimators.Scorers;

namespace SignFull.Core.Estimators.Theory;

/// <summary>
/// The mean error of Collision on binned codings at a given k. With narrow bins few cells collide and the estimate is
/// far from linear in their count, so this can exceed the standard error. It is the binomial mean of the estimates
/// for each count.
/// </summary>
internal static class CollisionBias
{
    private const double Deviations = 7;

    public static double Of(Coding coding, int projectionCount, double rho)
    {
        double miss = Math.Clamp(new CollisionModel(coding).At(rho).Miss, 0, 1);
        double mean = miss * projectionCount, spread = Math.Sqrt(mean * (1 - miss));

        // Each estimate is a root to find. A wide bell is summed as well at a few counts for each deviation as at all
        // of them.
        long step = Math.Max((long)(spread / 3), 1);
        long first = (long)Math.Max(mean - (Deviations * (spread + 1)), 0);
        long last = (long)Math.Min(mean + (Deviations * (spread + 1)), projectionCount);
        double sum = 0, total = 0;
        for (long differing = first; differing <= last; differing += step)
        {
            double chance = Binomial.PMF(miss, projectionCount, (int)differing);
            sum += chance < 1e-12
                ? 0
                : chance * (CollisionTable.Solve(coding, (double)differing / projectionCount) - rho);
            total += chance;
        }

        return sum / total;
    }
}
