using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>
/// A labelled set after all the steps of a run that no trained weight has a part in: proposed and compared.
/// </summary>
internal sealed class Course
{
    private const int MaxNeighborhoods = 400;
    private const int MaxExamples = 7000;

    private readonly MatchModel _model;
    private readonly ComparedPair[][] _neighborhoods;

    public Course(LabelledSet set, TrainedWeights any, ulong seed)
    {
        var work = new Work { Threads = 1 };
        var search =
            new FieldSearch(set.ToInput(work), new() { Fields = new() { Named = set.Columns }, Weights = any }, work);
        (Set, _model, Distinct) = (set, search.Model, new DistinctRows(search.Contents, _ => true, _ => false));
        _neighborhoods =
            ModelFitter.Compare(
                _model, [.. search.Neighbors.Neighborhoods(search.Judged).Take(MaxNeighborhoods)], work);
        Keys = [.. search.Propose(Distinct.Rows)
            .Where(key => IsWorthJudging(search.Judged[Pair.RowsOf(key).Row], search.Judged[Pair.RowsOf(key).Other]))];
        Pairs = Array.ConvertAll(Keys, key =>
        {
            (int row, int other) = Pair.RowsOf(key);
            var columns = new Comparison[_model.Compared.Length];
            _model.Compare(search.Judged[row].Fields!, search.Judged[other].Fields!, columns);
            return new ComparedPair((float)search.Judged[row].Vector.Cosine(search.Judged[other].Vector), columns);
        });
        PairWeight = set.Weight / (Keys.Count(IsSame) + (0.05f * set.Rows.Length) + 2);
        Examples = DrawExamples(search.Judged, new Dice(seed));
    }

    public LabelledSet Set { get; }

    public DistinctRows Distinct { get; }

    /// <summary>The proposed pairs.</summary>
    public ulong[] Keys { get; }

    public ComparedPair[] Pairs { get; }

    /// <summary>What one pair counts for, so that a large set counts no more than a small one.</summary>
    public float PairWeight { get; }

    /// <summary>A sample of the pairs, each also as a store would see it.</summary>
    public List<Example> Examples { get; }

    public bool IsSame(ulong key) => Pair.RowsOf(key) is var (row, other) && Set.Entities[row] == Set.Entities[other];

    public PairScorer ScorerWith(TrainedWeights weights) =>
        new(_model.Compared, _model.Vocabulary.MaxBits, _model.Habits, weights);

    /// <summary>
    /// The model that a run with these weights would fit, and the pairs as its judge would give them.
    /// </summary>
    /// <param name="shift">Bits by which to misjudge every pair.</param>
    public (MatchModel Model, Pair[] Pairs) Judge(TrainedWeights weights, float shift = 0)
    {
        PairScorer scorer = ScorerWith(weights);
        float Score(ComparedPair pair) => scorer.Score(pair.Columns, pair.Cosine) + shift;
        FileHabits habits =
            _model.Habits.Scored(
                _neighborhoods, Array.ConvertAll(_neighborhoods, pairs => Array.ConvertAll(pairs, Score)));
        Pair[] judged =
            [.. Keys.Select(Pair.RowsOf)
                .Zip(Pairs, (rows, pair) =>
                    new Pair(rows.Row, rows.Other, pair.Cosine, Score(pair), _model.PatternOf(pair.Columns)))];
        return (new(_model.Columns, _model.Vocabulary, _model.Features, habits, weights), judged);
    }

    private bool IsWorthJudging(RowAtHand row, RowAtHand other) =>
        row.Vector.Cosine(other.Vector) >= MatchModel.ScanRadius || _model.ShareAKey(row.Fields!, other.Fields!);

    // Faint pairs of strangers are most of the pairs and the least of the lesson.
    private List<Example> DrawExamples(JudgedRows rows, Dice dice)
    {
        double[] interests =
            [.. Keys.Select((key, at) =>
                IsSame(key) ? 0.6 : 0.03 + Math.Min(4.0 * Pairs[at].Cosine * Pairs[at].Cosine * Pairs[at].Cosine, 1))];
        double share = Math.Min(MaxExamples * Math.Min(Set.Weight, 2) / interests.Sum(), 8);
        var sketches = new Dictionary<int, byte[]>();
        byte[] SketchOf(int row) => sketches.TryGetValue(row, out byte[]? known)
            ? known
            : sketches[row] = _model.Sketcher.Sketch(rows[row].Fields!);
        var examples = new List<Example>();
        for (int at = 0; at < Keys.Length; at++)
        {
            double chance = Math.Min(share * interests[at], 1);
            if (dice.Chance(chance))
            {
                (int row, int other) = Pair.RowsOf(Keys[at]);
                var sketched = new Comparison[_model.Compared.Length];
                _model.Sketcher.Compare(rows[row].Fields!, SketchOf(other), sketched);

                // The whole-row cosine is an estimate too, with about this error at 512 signs.
                float cosine = Pairs[at].Cosine,
                    error = 0.1f * MathF.Sqrt(1 - Math.Min(cosine, 1)) * (float)(dice.Unit() + dice.Unit() - 1);
                examples.Add(
                    new(Pairs[at], new(cosine + error, sketched), IsSame(Keys[at]), (float)(PairWeight / chance)));
            }
        }

        return examples;
    }

    internal sealed record Example(ComparedPair Exact, ComparedPair Sketched, bool IsSame, float Weight);
}
