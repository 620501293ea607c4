using SignFull.Core.Codings;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Estimators.Theory;
using SignFull.Core.Features;

namespace SignFull.Core.Estimators;

/// <summary>The papers' estimators, for which each pair of projections is standard bivariate normal with the cosine as its correlation.</summary>
internal sealed class GaussianEstimator : Estimator
{
    private readonly EstimatorChoice _choice;
    private readonly Codec _query;
    private readonly ErrorBars _errorBars;

    // What the scorers of all queries share, made when first needed.
    private float[]? _levels;
    private float[]? _queryLevels;
    private PairScores? _pairScores;
    private CollisionTable? _collisions;

    public GaussianEstimator(EstimatorChoice choice, int projectionCount, long seed)
    {
        _choice = choice;
        Stored = new Codec(choice.Stored, projectionCount, seed);
        _query = new Codec(choice.Query ?? Coding.Full, projectionCount, seed);
        _errorBars = new ErrorBars(ErrorModel.For(choice), projectionCount);
    }

    public override EstimatorKind Kind => _choice.Kind;

    public Codec Stored { get; }

    public override QueryScorer ForQuery(VectorBatch rows, int row, ReadOnlySpan<float> y) => ForProjections(y);

    public QueryScorer ForProjections(ReadOnlySpan<float> y) =>
        Kind == EstimatorKind.Collision ? ForCells(Stored.ReadCells(Stored.Encode(y)))
        : _choice.Query is not null ? ForQuery(_query.Encode(y))
        : ForValues(y[..Stored.ProjectionCount].ToArray());

    public override QueryScorer ForQuery(ReadOnlySpan<byte> code) =>
        _choice.Query is null ? ForProjections(_query.ReadValues(code)) : ForCells(_query.ReadCells(code));

    public override double StandardError(double similarity) => _errorBars.StandardError(similarity);

    public override (double Lower, double Upper) Interval(double raw, double confidence) => _errorBars.Interval(raw, confidence);

    private QueryScorer ForValues(float[] y)
    {
        if (Stored.Coding.IsSign && Kind != EstimatorKind.Mle && !_choice.Biased)
        {
            return new SignScorer(y, Kind);
        }

        double[] values = Array.ConvertAll(y, value => (double)value);
        return Kind != EstimatorKind.Mle || Stored.Coding == Coding.Full
            ? Product(values, Kind, _choice.Gain)
            : new RowLikelihoodScorer(Stored, y, Product(values, EstimatorKind.Normalized, _choice.Gain));
    }

    private QueryScorer ForCells(int[] cells)
    {
        if (_choice.IsSignSign)
        {
            return new SignScorer(Array.ConvertAll(cells, cell => (2f * cell) - 1), EstimatorKind.Collision);
        }

        if (Kind == EstimatorKind.Collision)
        {
            return new CollisionScorer(Stored, cells, _collisions ??= new CollisionTable(Stored.Coding, Stored.ProjectionCount));
        }

        float[] levels = _queryLevels ??= _query.Coding.Cells.UnitLevels();
        double[] values = Array.ConvertAll(cells, cell => (double)levels[cell]);
        return Kind == EstimatorKind.Mle
            ? new PairLikelihoodScorer(Stored, cells, _pairScores ??= new PairScores(Stored.Coding, _query.Coding), Product(values, EstimatorKind.Normalized, 1))
            : Product(values, Kind, _choice.Gain);
    }

    private ProductScorer Product(double[] query, EstimatorKind kind, double gain) =>
        new(Stored, Stored.Coding == Coding.Full ? null : _levels ??= Stored.Coding.Cells.UnitLevels(), query, kind, gain);
}
