using SignFull.Core.Codings;
using SignFull.Core.Features;

namespace SignFull.Core.Estimators;

/// <summary>Estimates cosines between queries and stored codes, and says how far off they may be. Thread-safe.</summary>
internal abstract class Estimator
{
    /// <summary>Never <see cref="EstimatorKind.Auto"/>.</summary>
    public abstract EstimatorKind Kind { get; }

    /// <param name="queryCoding">Null where queries are rows, at full precision.</param>
    public static Estimator Create(Sketcher stored, Coding? queryCoding, EstimatorKind kind, bool biased = false) =>
        stored.Matrix.Model is { } model
            ? new TrainedEstimator(model, queryCoding, kind, biased)
            : new GaussianEstimator(EstimatorChoice.Of(stored.Coding, queryCoding, kind, biased), stored.Matrix.ProjectionCount, stored.Matrix.Seed);

    /// <param name="y">The row's projections, which are copied. With a query coding, they are coded first.</param>
    public abstract QueryScorer ForQuery(VectorBatch rows, int row, ReadOnlySpan<float> y);

    /// <param name="code">In the query coding.</param>
    public abstract QueryScorer ForQuery(ReadOnlySpan<byte> code);

    /// <summary>The standard error at the cosine that an estimate, raw or clamped, points to.</summary>
    public abstract double StandardError(double similarity);

    /// <summary>The cosines under which this estimate would be no surprise.</summary>
    public abstract (double Lower, double Upper) Interval(double raw, double confidence);
}
