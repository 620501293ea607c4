using SignFull.Core.Evaluation;

namespace SignFull;

/// <summary>How one combination of settings does against exact cosine.</summary>
public sealed class SketchAccuracy
{
    private readonly TrialResult _result;

    internal SketchAccuracy(TrialResult result, TrialResult signSign, ExactAnswers exact)
    {
        _result = result;
        RatioToSignSign = signSign.Errors.Rmse > 0 ? Math.Pow(Rmse / signSign.Errors.Rmse, 2) : null;
        (Top, SampleSize, RowCount) = (exact.Top, exact.Sample.Queries.Count, exact.Sample.RowCount);
    }

    public int ProjectionCount => _result.Trial.ProjectionCount;

    public string Method => _result.Trial.Method;

    public string Kind => _result.Trial.Kind.ToString();

    public string Coding => _result.Trial.Coding.Kind.ToString();

    public int Bits => _result.Trial.Coding.Bits;

    public double? BinWidth => _result.Trial.Coding.BinWidth;

    public string Estimator => _result.Trial.Estimator.ToString();

    public bool IsSignSign => _result.Trial.IsSignSign;

    public int ByteCount => _result.ByteCount;

    public double Bias => _result.Errors.Bias;

    public double Rmse => _result.Errors.Rmse;

    public double PredictedRmse => _result.Errors.PredictedRmse;

    /// <summary>Mean squared error over that of sign-sign with as many projections.</summary>
    public double? RatioToSignSign { get; }

    public double Coverage => _result.Errors.Coverage;

    public int Top { get; }

    public double RecallAtK => _result.Errors.RecallAtK;

    public double Threshold => _result.Threshold;

    public double? Precision => _result.Pairs.Precision;

    public double? Recall => _result.Pairs.Recall;

    /// <summary>The sampled pairs whose exact cosine meets the threshold.</summary>
    public long TruePairCount => _result.Pairs.Expected;

    public int SampleSize { get; }

    public int RowCount { get; }
}
