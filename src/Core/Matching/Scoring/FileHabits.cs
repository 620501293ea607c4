using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Thresholds;

namespace SignFull.Core.Matching.Scoring;

/// <summary>
/// What one file's own pairs show, without labels: how its columns agree between rows that stand out as each
/// other's neighbours, which mostly match, and between rows that only look alike. The guesses come from cosines
/// alone. Taking them from the judge's own verdicts lets a mistake confirm itself, and scored worse on unseen files.
/// </summary>
internal sealed record FileHabits
{
    public const int InputCount = 10, ScoreCount = 4;

    // How many imagined pairs, and imagined rows, pull a small file towards the usual.
    private const float PriorPairs = 12, PriorRows = 20;
    private const float UsualRate = 0.25f, UsualMatchCosine = 0.75f, UsualOtherCosine = 0.3f;

    private static readonly float[] UsualScores = [0, 4, 7, -4];
    private static readonly float[] Quantiles = [0.2f, 0.5f, 0.8f, 0.95f];

    // Larger files than any that the weights were trained on are allowed for apart, by Crowding.
    private const float MostRows = 50_000;

    /// <summary>Without exact repeats.</summary>
    public required long RowCount { get; init; }

    public bool IsJoin { get; init; }

    /// <summary>By compared column, among the likely matches.</summary>
    public required ColumnHabits[] Matches { get; init; }

    /// <summary>The same among the other neighbours.</summary>
    public required ColumnHabits[] Others { get; init; }

    /// <summary>The share of rows that have a likely match.</summary>
    public float Rate { get; init; } = UsualRate;

    /// <summary>How many such a row has.</summary>
    public float Partners { get; init; } = 1;

    public float MatchCosine { get; init; } = UsualMatchCosine;

    public float OtherCosine { get; init; } = UsualOtherCosine;

    /// <summary>The cosine that best parts the two.</summary>
    public float Threshold { get; init; } = 0.6f;

    /// <summary>
    /// How the columns' evidence falls in this file, in bits: three quantiles among the likely matches, and one high
    /// among the others. Weights that were trained elsewhere may be too strict or too lax here, and this shows which.
    /// </summary>
    public float[] Scores { get; init; } = UsualScores;

    public static FileHabits Usual(int columnCount, long rowCount, bool isJoin) => new()
    {
        RowCount = rowCount,
        IsJoin = isJoin,
        Matches = [.. Enumerable.Repeat(ColumnHabits.UsualAmongMatches, columnCount)],
        Others = [.. Enumerable.Repeat(ColumnHabits.UsualAmongOthers, columnCount)],
    };

    /// <summary>The usual habits, moved towards what a sample shows.</summary>
    /// <param name="sample">For each sampled row, its pairs with its nearest neighbours, nearest first.</param>
    public FileHabits After(IReadOnlyList<ComparedPair[]> sample)
    {
        float[][] cosines = CosinesOf(sample);
        float[][] chances = new ThresholdEvidence(cosines, RowCount).Chances;
        (ComparedPair Pair, float Weight)[] likely = [.. sample.SelectMany((pairs, row) => pairs.Zip(chances[row]))];
        (ComparedPair Pair, float Weight)[] others = Array.ConvertAll(likely, item => (item.Pair, 1 - item.Weight));
        double rows = (UsualRate * PriorRows) + chances.Sum(list => (double)list.FirstOrDefault());
        return this with
        {
            Matches = [.. Matches.Select((usual, column) => usual.After(column, likely))],
            Others = [.. Others.Select((usual, column) => usual.After(column, others))],
            Rate = (float)(rows / (sample.Count + PriorRows)),
            Partners = (float)(((UsualRate * PriorRows) + likely.Sum(item => (double)item.Weight)) / rows),
            MatchCosine = MeanCosine(likely, UsualMatchCosine),
            OtherCosine = MeanCosine(others, UsualOtherCosine),
            Threshold = (float)ThresholdChooser.Choose(cosines, RowCount),
        };
    }

    /// <summary>These habits, with the <see cref="Scores"/> that the sample gets under them.</summary>
    public FileHabits Scored(IReadOnlyList<ComparedPair[]> sample, float[][] scores)
    {
        float[][] chances = new ThresholdEvidence(CosinesOf(sample), RowCount).Chances;
        (float Score, float Chance)[] pairs = [.. scores.SelectMany((list, row) => list.Zip(chances[row])).Order()];
        float Quantile(int at)
        {
            double Weight(float chance) => at == ScoreCount - 1 ? 1 - chance : chance;
            double total = pairs.Sum(pair => Weight(pair.Chance)), sum = 0;
            float found = pairs.FirstOrDefault(pair => (sum += Weight(pair.Chance)) >= Quantiles[at] * total).Score;
            return (float)(((PriorPairs * UsualScores[at])
                + (total * Math.Clamp(found, -16, 16))) / (PriorPairs + total));
        }

        return this with { Scores = [.. Enumerable.Range(0, ScoreCount).Select(Quantile)] };
    }

    public float[] ToInputs() =>
    [
        Bits.Log2(Math.Clamp(RowCount, 2, MostRows)) / 16,
        IsJoin ? 1 : 0,
        Rate,
        Bits.Log2(Rate) / 6,
        Bits.Log2(Math.Max(Partners, 1)) / 4,
        2 * (MatchCosine - UsualMatchCosine),
        2 * (OtherCosine - UsualOtherCosine),
        2 * (Threshold - 0.6f),
        2 * Matches.Average(column => column.Likeness - ColumnHabits.UsualAmongMatches.Likeness),
        Comparison.Scale(Matches.Length),
    ];

    /// <summary>What the size of a very large file takes off the odds: each row meets more strangers.</summary>
    public float Crowding() => Bits.Log2(Math.Max(RowCount / MostRows, 1));

    private static float[][] CosinesOf(IReadOnlyList<ComparedPair[]> sample) =>
        [.. sample.Select(pairs => Array.ConvertAll(pairs, pair => pair.Cosine))];

    private static float MeanCosine((ComparedPair Pair, float Weight)[] pairs, float usual) =>
        (float)(((usual * PriorPairs) + pairs.Sum(item => (double)item.Weight * item.Pair.Cosine)) / (PriorPairs
            + pairs.Sum(item => (double)item.Weight)));
}
