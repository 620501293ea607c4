using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Features;
using SignFull.Core.Projections;

namespace SignFull.Core.Estimators;

/// <summary>
/// The one estimator for a trained matrix. Its error at cosine p is taken to be ErrorScale sqrt(1 - p).
/// </summary>
internal sealed class TrainedEstimator : Estimator
{
    private readonly TrainedModel _model;

    public TrainedEstimator(TrainedModel model, Coding? queryCoding, EstimatorKind kind, bool biased)
    {
        _model = queryCoding is null ? model : throw NeedsRows();
        if (biased || kind is not (EstimatorKind.Auto or EstimatorKind.Linear))
        {
            throw new SignFullException(ErrorId.UnsupportedEstimator, Fault.Argument,
                "A Trained matrix has one estimator, Linear. Leave out -Estimator and -Biased, or use a Gaussian or Orthogonal matrix.");
        }
    }

    public override EstimatorKind Kind => EstimatorKind.Linear;

    /// <param name="dots">The query's dot product with each centroid. The scorer may keep both.</param>
    public static QueryScorer ForQuery(TrainedModel model, ReadOnlyMemory<float> y, ReadOnlyMemory<float> dots) =>
        model.Levels is null ? new TrainedScorer(y.ToArray(), dots.ToArray()) : new LevelScorer(model, y, dots);

    public override QueryScorer ForQuery(VectorBatch rows, int row, ReadOnlySpan<float> y)
    {
        float[] dots = new float[_model.Centroids.Count];
        _model.CentroidDots(rows, row, 1, dots);
        return ForQuery(_model, y[.._model.Projector.Count].ToArray(), dots);
    }

    public override QueryScorer ForQuery(ReadOnlySpan<byte> code) => throw NeedsRows();

    public override double StandardError(double similarity) => _model.ErrorScale * Math.Sqrt(1 - Math.Clamp(similarity, -1, 1));

    public override (double Lower, double Upper) Interval(double raw, double confidence)
    {
        // With t = sqrt(1 - p), the ends solve |raw - 1 + t^2| = 2 h t. An estimate above 1 gets the interval of 1, which is wider.
        double h = StandardNormal.InverseTail((1 - confidence) / 2) * _model.ErrorScale / 2;
        double root = Math.Sqrt((h * h) + Math.Max(1 - raw, 0));
        double far = root + h, near = root - h;
        return (Math.Max(1 - (far * far) - TrainedScorer.Rounding, -1), Math.Clamp(1 - (near * near) + TrainedScorer.Rounding, -1, 1));
    }

    private static SignFullException NeedsRows() => new(ErrorId.UnsupportedEstimator, Fault.Argument,
        "The sketches of a Trained matrix can be compared with rows, not with each other. Give the queries as rows, or use a Gaussian or Orthogonal matrix.");
}
