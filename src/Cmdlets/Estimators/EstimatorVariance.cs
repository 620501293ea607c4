using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;

namespace SignFull;

/// <summary>How far one estimator errs at one true cosine. The properties of options that were not asked for are null.</summary>
public sealed class EstimatorVariance
{
    private readonly EstimatorChoice _choice;

    internal EstimatorVariance(EstimatorChoice choice, ErrorModel model, double similarity, int projectionCount)
    {
        (_choice, Similarity, ProjectionCount) = (choice, similarity, projectionCount);
        (VarianceFactor, Bias) = (model.At(similarity).VarianceFactor, model.Bias(similarity, projectionCount));
        RatioToSignSign = model.RatioToSignSign(similarity);
    }

    public string Estimator => _choice.Kind.ToString();

    public double Similarity { get; }

    /// <summary>The papers' V: the variance times the number of projections.</summary>
    public double VarianceFactor { get; }

    public double Variance => VarianceFactor / ProjectionCount;

    public double StandardError => Math.Sqrt(Variance);

    /// <summary>
    /// The mean error that more projections do not remove; for Collision on bins, the mean error at this many.
    /// </summary>
    public double Bias { get; }

    public double RatioToSignSign { get; }

    public double MeanSquaredError => Variance + (Bias * Bias);

    public int ProjectionCount { get; }

    public string Coding => _choice.Stored.Kind.ToString();

    public int Bits => _choice.Stored.Bits;

    /// <summary>Null where the query is a row.</summary>
    public int? QueryBits => _choice.Query?.Bits;

    public double? BinWidth => _choice.Stored.BinWidth;

    public bool Biased => _choice.Biased;

    public double? CompareTo { get; internal init; }

    /// <summary>The chance that rows at Similarity and CompareTo are ranked the wrong way round.</summary>
    public double? MisorderProbability { get; internal init; }

    /// <summary>The correlation between the two estimates that MisorderProbability assumes.</summary>
    public double? AssumedCorrelation { get; internal init; }

    public int? TrialCount { get; internal init; }

    public double? SimulatedBias => Simulated?.Bias;

    public double? SimulatedVariance => Simulated?.Variance;

    public double? SimulatedMeanSquaredError => Simulated?.MeanSquaredError;

    /// <summary>The share of simulated intervals that held the true cosine.</summary>
    public double? SimulatedCoverage => Simulated?.Coverage;

    internal SimulatedError? Simulated { get; init; }
}
