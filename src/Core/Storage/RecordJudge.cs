using SignFull.Core.Estimators;
using SignFull.Core.Matching;

namespace SignFull.Core.Storage;

/// <summary>Brings a store's records before its judge, as sketched rows.</summary>
internal sealed class RecordJudge(SketchStore store)
{
    private const double OneSigma = 0.6827;

    public PairJudge Judge { get; } = store.Settings.Judge;

    public Estimator ForRows => field ??= Estimator.Create(store.Settings.Sketcher, null, EstimatorKind.Auto);

    /// <summary>A trained matrix's sketches can be compared only with rows.</summary>
    public bool ComparesSketches => store.Settings.Matrix.Model is null;

    public Estimator ForSketches => field ??=
        Estimator.Create(store.Settings.Sketcher, store.Settings.Sketcher.Coding, EstimatorKind.Auto);

    /// <param name="raw">What <see cref="ForRows"/> makes of the row and the record's sketch.</param>
    public Judgement Against(RowAtHand row, double raw) => Judge.Judge(row, Sketched(raw, ForRows));

    /// <summary>The best link that the judge accepts from a record to one of the keepers, by sketches alone.</summary>
    public Link? BestBySketch(int index, List<int> keepers)
    {
        if (keepers.Count == 0 || !ComparesSketches)
        {
            return null;
        }

        QueryScorer scorer = ForSketches.ForQuery(store.Sketches[index].Span);
        (int keeper, double raw) = keepers
            .Select(keeper => (keeper, Raw: scorer.Estimate(store.Sketches[keeper].Span)))
            .MaxBy(pair => pair.Raw);
        return Accepted(keeper, Judge.Judge(ReadOnlyMemory<byte>.Empty, Sketched(raw, ForSketches)));
    }

    public Link? Accepted(int keeper, Judgement judgement) => Judge.Accepts(judgement) ? new(keeper, judgement) : null;

    /// <summary>At an estimate of 1 the variance formula gives 0, which would claim that the rows are equal; the interval does not.</summary>
    private static SketchedRow Sketched(double raw, Estimator estimator)
    {
        double error = estimator.StandardError(raw);
        if (error == 0)
        {
            (double lower, double upper) = estimator.Interval(raw, OneSigma);
            error = upper - lower;
        }

        return new(Math.Clamp(raw, -1, 1), error);
    }
}
