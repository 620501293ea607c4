using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators;

/// <summary>One way to reach an accuracy.</summary>
internal sealed record Plan(EstimatorChoice Choice, long ProjectionCount, double VarianceFactor)
{
    public long ByteCount => Choice.Stored.ByteCount(ProjectionCount);
}

/// <summary>Finds how many projections each coding needs for its estimates of a cosine to fall within a margin.</summary>
internal sealed class Planner(double similarity, double margin, double confidence)
{
    /// <summary>With fewer projections than this, V / k is no longer a fair guide to the error.</summary>
    private const int MinProjectionCount = 32;

    private const int WidthsAUnit = 20;

    private readonly double _deviations = StandardNormal.InverseTail((1 - confidence) / 2);

    /// <summary>Both sides as signs, the usual method, against which the others are measured.</summary>
    public Plan SignSign => For(Coding.Sign, EstimatorKind.Collision);

    /// <summary>Each coding with its default estimator against full-precision queries, and sign-sign; fewest bytes first.</summary>
    public List<Plan> Plans(Work work)
    {
        IEnumerable<Plan> plans =
        [
            For(Coding.Sign),
            SignSign,
            .. Enumerable.Range(2, Quantizer.MaxBits - 1).Select(bits => For(Coding.Create(CodingKind.LloydMax, bits))),
            AtBestWidth(CodingKind.TwoBit, work),
            AtBestWidth(CodingKind.Uniform, work),
            AtBestWidth(CodingKind.UniformOffset, work),
            For(Coding.Full),
        ];
        return [.. plans.OrderBy(plan => plan.ByteCount)];
    }

    // Bytes jump wherever the cells need another bit, so there is no slope to follow: every round width is tried.
    // At the cut-off Uniform would be Sign over again, so it stops short.
    private Plan AtBestWidth(CodingKind kind, Work work)
    {
        var plans = new Plan[(int)(Coding.Cutoff * WidthsAUnit) - (kind == CodingKind.UniformOffset ? 0 : 1)];
        work.For(plans.Length, i => plans[i] = For(Coding.Create(kind, binWidth: (i + 1.0) / WidthsAUnit)));
        return plans.MinBy(plan => (plan.ByteCount, plan.VarianceFactor))!;
    }

    private Plan For(Coding coding, EstimatorKind kind = EstimatorKind.Auto)
    {
        var choice = EstimatorChoice.Of(coding, null, kind);
        double factor = ErrorModel.For(choice).At(similarity).VarianceFactor;
        return new(choice, Math.Max((long)Math.Ceiling(factor * Math.Pow(_deviations / margin, 2)), MinProjectionCount), factor);
    }
}
