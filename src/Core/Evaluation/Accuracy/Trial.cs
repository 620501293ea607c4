using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using SignFull.Core.Projections;
using static System.FormattableString;

namespace SignFull.Core.Evaluation;

/// <summary>One way to sketch rows and estimate their similarity to a query at full precision.</summary>
internal sealed record Trial(MatrixKind Kind, int ProjectionCount, Coding Coding, EstimatorKind Estimator)
{
    public bool IsSignSign => this == SignSign(ProjectionCount);

    /// <summary>A short name for everything but the number of projections.</summary>
    public string Method => IsSignSign ? "Sign-sign" : Coding switch
    {
        { Kind: CodingKind.LloydMax } => Invariant($"LloydMax({Coding.Bits})"),
        { BinWidth: { } width } => Invariant($"{Coding.Kind}({width})"),
        _ => Coding.Kind.ToString(),
    } + $" {Estimator}" + (Kind == MatrixKind.Gaussian ? "" : $" {Kind}");

    /// <summary>The classic method that the others are held against.</summary>
    public static Trial SignSign(int projectionCount) => new(MatrixKind.Gaussian, projectionCount, Coding.Sign, EstimatorKind.Collision);
}

/// <summary>The errors of a trial's raw estimates over each query's true nearest rows, and how many of those rows a search returns.</summary>
internal sealed record EstimateErrors(double Bias, double Rmse, double PredictedRmse, double Coverage, double RecallAtK);

/// <param name="Curve">The same true pairs, as the cut-off on the estimates falls. Empty unless it was asked for.</param>
internal sealed record TrialResult(Trial Trial, int ByteCount, EstimateErrors Errors, double Threshold, PairCounts Pairs, PairCounts[] Curve);
