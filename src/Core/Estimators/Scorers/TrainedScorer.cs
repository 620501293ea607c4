using SignFull.Core.Codings;
using SignFull.Core.Projections;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>Scores the sketches of a trained matrix, as <see cref="Correction"/> states.</summary>
internal sealed class TrainedScorer(float[] y, float[] dots) : QueryScorer
{
    /// <summary>What rounding to 32 bits may add to an estimate. One this close to 1 is given as 1, so that a row meets -Threshold 1 against itself.</summary>
    public const double Rounding = 1e-6;

    private readonly SignScorer _linear = new(y, EstimatorKind.Linear);

    /// <summary>The query's projections, whose signed sum is T.</summary>
    public ReadOnlySpan<float> Weights => y;

    /// <summary>The query's dot product with each centroid.</summary>
    public ReadOnlySpan<float> Dots => dots;

    public override double Estimate(ReadOnlySpan<byte> code)
    {
        // Linear is sqrt(pi / 2) T / k.
        double sum = _linear.Estimate(code) * y.Length * 2 * StandardNormal.Peak;
        (int centroid, float scale, float offset) = Correction.Read(code[((y.Length + 7) / 8)..]);
        double estimate = (double)dots[centroid] + offset + (scale * sum);
        return Math.Abs(estimate - 1) < Rounding ? 1 : estimate;
    }
}
