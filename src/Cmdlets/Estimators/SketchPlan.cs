using SignFull.Core.Estimators;

namespace SignFull;

/// <summary>What one coding needs to reach an accuracy. New-ProjectionMatrix takes it from the pipeline.</summary>
public sealed class SketchPlan
{
    private readonly Plan _plan;

    internal SketchPlan(Plan plan, Plan signSign) => (_plan, RatioToSignSign) = (plan, (double)plan.ByteCount / signSign.ByteCount);

    public string Coding => _plan.Choice.Stored.Kind.ToString();

    public int Bits => _plan.Choice.Stored.Bits;

    public double? BinWidth => _plan.Choice.Stored.BinWidth;

    public string Estimator => _plan.Choice.Kind.ToString();

    public long ProjectionCount => _plan.ProjectionCount;

    /// <summary>The bytes of one row's code.</summary>
    public long ByteCount => _plan.ByteCount;

    /// <summary>The bytes of all the codes, without ids.</summary>
    public long TotalBytes => (long)Int128.Min((Int128)ByteCount * RowCount, long.MaxValue);

    /// <summary>The bytes as a share of what Collision on signs needs.</summary>
    public double RatioToSignSign { get; }

    public double StandardError => Math.Sqrt(_plan.VarianceFactor / ProjectionCount);

    public double Similarity { get; internal init; }

    public double Margin { get; internal init; }

    public double Confidence { get; internal init; }

    public long RowCount { get; internal init; }
}
