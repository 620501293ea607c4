using SignFull.Core.Common;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Matching;

/// <summary>
/// The last word on the pairs that a <see cref="FieldJudge"/> has kept, wherever they were judged: their rivals
/// have their say, then the lessons, then the answers. It needs the pairs alone, and none of the rows.
/// </summary>
internal sealed class Verdicts
{
    /// <summary>
    /// No network for rivals was trained on a store that began with fewer rows, and all are too strict with one. Its
    /// pairs are judged by their own columns alone.
    /// </summary>
    private const int LeastFirstBatch = 10;

    private readonly Lessons _earlier;
    private readonly ulong[] _keys;
    private double? _leniency;

    /// <param name="judged">In any order, each once. In a join, the row of the first input is the later one.</param>
    /// <param name="storedCount">See <see cref="PairGraph.StoredCount"/>.</param>
    public Verdicts(IEnumerable<Pair> judged, int rowCount, MatchModel model, Work work, int storedCount = 0)
    {
        Judged = [.. judged];
        _keys = Array.ConvertAll(Judged, pair => Pair.Key(pair.Row, pair.EarlierRow));
        Array.Sort(_keys, Judged);
        Graph = new(Judged, rowCount, model.Habits) { StoredCount = storedCount };
        bool isBeyondTraining = storedCount > 0 && model.Vocabulary.RowCount < LeastFirstBatch;
        float[] logOdds = Rivals.Settle(Graph, isBeyondTraining ? [] : model.Scorer.Weights.RivalsFor(Graph), work);
        Untaught = WithCrowds(Judged, logOdds, rowCount);
        (_earlier, Lessons, Pairs) = (model.Lessons, model.Lessons, new Pair[Judged.Length]);
        Apply([]);
    }

    public PairGraph Graph { get; }

    public int RowCount => Graph.RowCount;

    /// <summary>In the order of their keys, with the log-odds of their own columns.</summary>
    public Pair[] Judged { get; }

    /// <summary>The same, after their rivals.</summary>
    public Pair[] Untaught { get; }

    /// <summary>The same, final.</summary>
    public Pair[] Pairs { get; }

    public IReadOnlyList<Answer> Answers { get; private set; } = [];

    /// <summary>The model's own, and what the answers have added.</summary>
    public Lessons Lessons { get; private set; }

    /// <returns>Negative for a pair that was not kept.</returns>
    public int IndexOf(ulong key) => Array.BinarySearch(_keys, key);

    /// <summary>A pair with the lessons added, and sure if it is settled.</summary>
    public Pair Teach(Pair pair) => Teach(pair, Lessons);

    public static Pair Teach(Pair pair, Lessons lessons)
    {
        float logOdds = pair.LogOdds + lessons.Correction(pair);
        return pair with { LogOdds = pair.Pattern.IsSettled ? Math.Max(logOdds, FieldJudge.Sure) : logOdds };
    }

    /// <summary>
    /// Learns from the answers, in place of any given before, and lets each bind its pair. It is quick.
    /// </summary>
    /// <param name="answers">
    /// Earliest first, and one for each pair. Their pairs must have been judged, kept or not.
    /// </param>
    public Verdicts Apply(IReadOnlyList<Answer> answers)
    {
        (int At, Answer Answer)[] found =
            [.. answers.Select(answer => (At: IndexOf(answer.Key), answer)).Where(item => item.At >= 0)];
        Answers = answers;
        (Pair, bool)[] teaching =
            [.. found.Where(item => item.Answer.Teaches).Select(item => (Untaught[item.At], item.Answer.IsSame))];
        Lessons = Teacher.Teach(teaching, _earlier, teaching.Length > 0 ? _leniency ??= Teacher.Leniency(Untaught) : 0);
        for (int at = 0; at < Pairs.Length; at++)
        {
            Pairs[at] = Teach(Untaught[at]);
        }

        foreach ((int at, Answer answer) in found)
        {
            Pairs[at] = Pairs[at] with { LogOdds = answer.IsSame ? FieldJudge.Answered : -FieldJudge.Answered };
        }

        return this;
    }

    private static Pair[] WithCrowds(Pair[] judged, float[] logOdds, int rowCount)
    {
        float[] chances = Array.ConvertAll(logOdds, odds => (float)Bits.ToProbability(odds));
        float[] matches = new float[rowCount];
        for (int at = 0; at < judged.Length; at++)
        {
            matches[judged[at].Row] += chances[at];
            matches[judged[at].EarlierRow] += chances[at];
        }

        var pairs = new Pair[judged.Length];
        for (int at = 0; at < judged.Length; at++)
        {
            float others = Math.Min(matches[judged[at].Row], matches[judged[at].EarlierRow]) - chances[at];
            pairs[at] = judged[at] with { LogOdds = logOdds[at], Crowd = Bits.Log2(1 + Math.Max(others, 0)) };
        }

        return pairs;
    }
}
