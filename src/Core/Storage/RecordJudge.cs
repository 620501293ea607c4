using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Matching;

namespace SignFull.Core.Storage;

/// <summary>Two records to judge.</summary>
/// <param name="Estimate">What a scan made of the first one's row and the other's sketch, if one did.</param>
internal readonly record struct RecordPair(int Record, int Other, double Estimate = double.NaN);

/// <summary>
/// Brings a store's records before its judge with the best evidence there is:
/// their rows, their kept text, or their sketches.
/// </summary>
/// <param name="rows">The rows that the run has brought, if it holds on to them.</param>
internal sealed class RecordJudge(SketchStore store, Work work, RowsAtHand? rows = null)
{
    private const double OneSigma = 0.6827;
    private const int PairsARound = 16_384, PairsATask = 128, RowsAProjection = 256;

    /// <summary>
    /// The log-odds, in bits, that a normal error's mean lies on the side of its value, for each standard error.
    /// </summary>
    private const double BitsAnError = 2.45;

    /// <summary>Of two sketches that cannot be compared.</summary>
    private static readonly Judgement Unknown = new(-1, 1);

    public PairJudge Judge => store.Settings.Judge;

    public Estimator ForRows => field ??= Estimator.Create(store.Settings.Sketcher, null, EstimatorKind.Auto);

    /// <summary>A trained matrix's sketches can be compared only with rows.</summary>
    public bool ComparesSketches => store.Settings.Matrix.Model is null;

    public Estimator ForSketches => field ??=
        Estimator.Create(store.Settings.Sketcher, store.Settings.Sketcher.Coding, EstimatorKind.Auto);

    /// <summary>
    /// The odds that two rows meet the store's threshold, for records that came from a store made by cosine.
    /// </summary>
    public static Judgement WithOdds(Judgement cosine, StoreSettings settings)
    {
        double errors = (cosine.Similarity - (settings.Threshold ?? 1)) / Math.Max(cosine.StandardError, 0.01);
        return cosine with { LogOdds = (float)Math.Clamp(BitsAnError * errors, -FieldJudge.Sure, FieldJudge.Sure) };
    }

    /// <param name="raw">What <see cref="ForRows"/> makes of a row and a record's sketch.</param>
    public SketchedRow Sketched(double raw) => Sketched(raw, ForRows, []);

    /// <summary>
    /// Each pair by itself, before any rivals or lessons. It is quickest if pairs with one first record are together.
    /// </summary>
    public Judgement[] JudgeAll(IReadOnlyList<RecordPair> pairs)
    {
        store.Records.Fetch(pairs.SelectMany(pair => (int[])[pair.Record, pair.Other]), work);
        IEnumerable<RecordPair> unestimated = pairs.Where(pair => double.IsNaN(pair.Estimate));
        store.Sketches.Fetch(unestimated.SelectMany(pair => (int[])[pair.Record, pair.Other]), work);
        var judgements = new List<Judgement>(pairs.Count);
        foreach (RecordPair[] round in pairs.Chunk(PairsARound))
        {
            work.Progress("Judging stored rows", judgements.Count, pairs.Count);
            judgements.AddRange(JudgeRound(round));
        }

        return [.. judgements];
    }

    /// <summary>The last word on a pair that has no rivals.</summary>
    public Judgement Taught(Judgement judgement) => store.Settings.Model is { } model
        ? Verdicts.Teach(Pair.Of(0, 0, judgement), model.Lessons).Judgement with
        {
            StandardError = judgement.StandardError,
        }
        : judgement;

    /// <summary>
    /// At an estimate of 1 the variance formula gives 0, which would claim that the rows are equal;
    /// the interval does not.
    /// </summary>
    private static SketchedRow Sketched(double raw, Estimator estimator, byte[] columns)
    {
        double error = estimator.StandardError(raw);
        if (error == 0)
        {
            (double lower, double upper) = estimator.Interval(raw, OneSigma);
            error = upper - lower;
        }

        return new(Math.Clamp(raw, -1, 1), error, columns);
    }

    private Judgement[] JudgeRound(RecordPair[] pairs)
    {
        int[] records = [.. pairs.SelectMany(pair => (int[])[pair.Record, pair.Other]).Distinct()];
        Dictionary<int, RowAtHand> known = Read(records);
        RecordPair[] turned = Array.ConvertAll(pairs, pair =>
            known.ContainsKey(pair.Other) && !known.ContainsKey(pair.Record) ? new(pair.Other, pair.Record) : pair);
        double[] estimates = Estimate(turned, known);

        // The store is for one thread, so what the others need of it is taken out first.
        (byte[] Own, byte[] Other)[] columns =
            Array.ConvertAll(turned, pair => (store.Records[pair.Record].Columns, store.Records[pair.Other].Columns));
        (PairJudge judge, Estimator forRows) = (Judge, ForRows);
        bool needsSketches = ComparesSketches && !Array.TrueForAll(turned, pair => known.ContainsKey(pair.Record));
        Estimator? forSketches = needsSketches ? ForSketches : null;
        Judgement JudgeOne(int at)
        {
            bool isKnown = known.TryGetValue(turned[at].Record, out RowAtHand row);
            if (isKnown && known.TryGetValue(turned[at].Other, out RowAtHand other))
            {
                return judge.Judge(row, other);
            }

            if ((isKnown ? forRows : forSketches) is not { } estimator)
            {
                return Unknown;
            }

            SketchedRow sketched = Sketched(estimates[at], estimator, columns[at].Other);
            bool lacksColumns = store.Settings.Model is not null
                && (sketched.Columns.IsEmpty || (!isKnown && columns[at].Own.Length == 0));
            return lacksColumns ? WithOdds(new(sketched.Similarity, sketched.StandardError), store.Settings)
                : isKnown ? judge.Judge(row, sketched)
                : judge.Judge(columns[at].Own, sketched);
        }

        var judgements = new Judgement[pairs.Length];
        work.For((pairs.Length + PairsATask - 1) / PairsATask, task =>
        {
            for (int at = task * PairsATask; at < Math.Min(pairs.Length, (task + 1) * PairsATask); at++)
            {
                judgements[at] = JudgeOne(at);
            }
        });
        return judgements;
    }

    /// <summary>Those of the records whose values can be had.</summary>
    private Dictionary<int, RowAtHand> Read(int[] records)
    {
        IEnumerable<int> notAtHand = records.Where(record => rows?.Has(record) != true);
        Dictionary<int, RowAtHand> known = KeptText.Read(store, notAtHand, work);
        int[] atHand = rows is null ? [] : Array.FindAll(records, rows.Has);
        var read = new RowAtHand[atHand.Length];
        work.For(atHand.Length, at => read[at] = rows!.Read(atHand[at]));
        foreach ((int record, RowAtHand row) in atHand.Zip(read))
        {
            known[record] = row;
        }

        return known;
    }

    /// <summary>The raw estimate for each pair whose second row is only sketched.</summary>
    private double[] Estimate(RecordPair[] pairs, Dictionary<int, RowAtHand> known)
    {
        double[] estimates = Array.ConvertAll(pairs, pair => pair.Estimate);
        IEnumerable<IGrouping<int, int>> byFirst = Enumerable.Range(0, pairs.Length)
            .Where(at => double.IsNaN(estimates[at]) && !known.ContainsKey(pairs[at].Other))
            .GroupBy(at => pairs[at].Record);
        foreach (IGrouping<int, int>[] some in byFirst.Chunk(RowsAProjection))
        {
            int[] withRows = [.. some.Select(places => places.Key).Where(known.ContainsKey)];
            Dictionary<int, QueryScorer> scorers = Scorers(withRows, known);
            var scorable = some.Where(places => scorers.ContainsKey(places.Key) || ComparesSketches);
            foreach (IGrouping<int, int> places in scorable)
            {
                QueryScorer scorer =
                    scorers.GetValueOrDefault(places.Key) ?? ForSketches.ForQuery(store.Sketches[places.Key].Span);
                foreach (int at in places)
                {
                    estimates[at] = scorer.Estimate(store.Sketches[pairs[at].Other].Span);
                }
            }
        }

        return estimates;
    }

    private Dictionary<int, QueryScorer> Scorers(int[] records, Dictionary<int, RowAtHand> known)
    {
        if (records.Length == 0)
        {
            return [];
        }

        VectorBatch vectors = VectorBatch.Gather(Array.ConvertAll(records, record => known[record].Vector));
        float[] y = store.Settings.Matrix.Project(vectors, work);
        int k = store.Settings.Matrix.ProjectionCount;
        return Enumerable.Range(0, records.Length)
            .ToDictionary(i => records[i], i => ForRows.ForQuery(vectors, i, y.AsSpan(i * k, k)));
    }
}
