using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Search;

namespace SignFull.Core.Evaluation;

/// <summary>Sketches every row, searches them as the other cmdlets do, and holds the answers against the exact ones.</summary>
internal sealed class TrialRunner(ExactAnswers exact, double confidence, bool traceCurves, Work work)
{
    // A curve has this many cut-offs on each side of the threshold, reaching three standard errors from it.
    private const int CurveSteps = 15;

    private readonly QuerySample _sample = exact.Sample;

    /// <summary>One result for each trial and threshold. Trials with the same matrix and coding share their sketches.</summary>
    public IEnumerable<TrialResult> Run(IEnumerable<Trial> trials, Func<MatrixKind, int, Matrix> makeMatrix)
    {
        foreach (IGrouping<(MatrixKind Kind, int ProjectionCount), Trial> ofMatrix in trials.GroupBy(trial => (trial.Kind, trial.ProjectionCount)))
        {
            Matrix matrix = makeMatrix(ofMatrix.Key.Kind, ofMatrix.Key.ProjectionCount);
            float[] projections = matrix.Project(_sample.Queries, work);
            foreach (IGrouping<Coding, Trial> ofCoding in ofMatrix.GroupBy(trial => trial.Coding))
            {
                var sketcher = new Sketcher(matrix, ofCoding.Key);
                SketchSet sketches = SketchAll(sketcher);
                foreach (Trial trial in ofCoding)
                {
                    var estimator = Estimator.Create(sketcher, null, trial.Estimator);
                    EstimateErrors errors = MeasureErrors(sketcher, sketches, estimator, projections);
                    for (int i = 0; i < exact.Thresholds.Length; i++)
                    {
                        PairCounts[] curve = CountPairs(sketches, estimator, i);
                        yield return new(trial with { Estimator = estimator.Kind }, sketcher.ByteCount, errors, exact.Thresholds[i], curve[CurveSteps], traceCurves ? curve : []);
                    }
                }
            }
        }
    }

    private SketchSet SketchAll(Sketcher sketcher)
    {
        var sketches = new SketchSet(sketcher);
        foreach (VectorBatch batch in _sample.Batches)
        {
            work.Progress("Sketching", sketches.Count, _sample.RowCount);
            sketches.Add(sketcher.Sketch(batch, work));
        }

        _sample.BlankRows.ForEach(sketches.Exclude);
        return sketches;
    }

    private EstimateErrors MeasureErrors(Sketcher sketcher, SketchSet sketches, Estimator estimator, float[] projections)
    {
        int k = sketcher.Matrix.ProjectionCount;
        var sums = new (double Error, double Square, double Variance, int Covered, int Recalled)[_sample.Queries.Count];
        work.For(sums.Length, () => new byte[sketcher.ByteCount], (query, code) =>
        {
            QueryScorer scorer = estimator.ForQuery(_sample.Queries, query, projections.AsSpan(query * k, k));
            foreach ((int row, double cosine) in exact.Nearest[query])
            {
                work.Token.ThrowIfCancellationRequested();
                sketches.CopyCode(row, code);
                double estimate = scorer.Estimate(code), error = estimate - cosine, predicted = estimator.StandardError(cosine);
                (double lower, double upper) = estimator.Interval(estimate, confidence);
                sums[query].Error += error;
                sums[query].Square += error * error;
                sums[query].Variance += predicted * predicted;
                sums[query].Covered += lower <= cosine && cosine <= upper ? 1 : 0;
            }
        }, "Measuring errors");

        // A row that ties with the last true neighbour is as good as that one.
        foreach ((int query, IEnumerable<Hit> hits) in Search(sketches, estimator, new() { Top = exact.Top + 1 }))
        {
            sums[query].Recalled = hits.Take(exact.Top).Count(hit => _sample.Cosine(query, hit.Index) >= exact.Nearest[query][^1].Cosine);
        }

        double pairs = (double)sums.Length * exact.Top;
        return new(sums.Sum(sum => sum.Error) / pairs, Math.Sqrt(sums.Sum(sum => sum.Square) / pairs), Math.Sqrt(sums.Sum(sum => sum.Variance) / pairs),
            sums.Sum(sum => (double)sum.Covered) / pairs, sums.Sum(sum => (double)sum.Recalled) / pairs);
    }

    /// <summary>The pairs at each cut-off from the highest down. The one in the middle is the threshold.</summary>
    private PairCounts[] CountPairs(SketchSet sketches, Estimator estimator, int thresholdIndex)
    {
        double threshold = exact.Thresholds[thresholdIndex];
        double step = traceCurves ? Math.Max(3 * estimator.StandardError(threshold), 0.01) / CurveSteps : 0;
        double[] cutoffs = [.. Enumerable.Range(0, (2 * CurveSteps) + 1).Select(at => threshold + ((CurveSteps - at) * step))];
        long[] found = new long[cutoffs.Length], right = new long[cutoffs.Length];
        foreach ((int query, IEnumerable<Hit> hits) in Search(sketches, estimator, new() { Threshold = Math.Max(cutoffs[^1], -1) }))
        {
            int at = 0;
            foreach (Hit hit in hits)
            {
                while (at < cutoffs.Length - 1 && Math.Clamp(hit.RawEstimate, -1, 1) < cutoffs[at])
                {
                    at++;
                }

                found[at]++;
                right[at] += exact.IsOver(thresholdIndex, query, hit.Index) ? 1 : 0;
            }
        }

        long expected = exact.PairsOver(thresholdIndex);
        return [.. cutoffs.Select((_, at) => new PairCounts(found[..(at + 1)].Sum(), right[..(at + 1)].Sum(), expected))];
    }

    /// <summary>Each query's hits, best first, without the query itself.</summary>
    private IEnumerable<(int Query, IEnumerable<Hit> Hits)> Search(SketchSet sketches, Estimator estimator, SearchOptions options)
    {
        var search = new SketchSearch(sketches, estimator, options);
        var runs = new QueryRuns(options.Top ?? sketches.Count);
        foreach ((int query, Hit[] hits) in runs.Search(_sample.Queries.Count, (start, count) => search.Search(_sample.Queries, start, count, work)))
        {
            yield return (query, hits.Where(hit => hit.Index != _sample.QueryRows[query]));
        }
    }
}
