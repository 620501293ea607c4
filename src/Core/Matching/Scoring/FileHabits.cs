using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>
/// What one file's own pairs show, without labels: how its columns agree between rows that match and between
/// rows that only look alike, and how many rows have a match. Little evidence leaves it near what is usual.
/// </summary>
internal sealed record FileHabits
{
    public const int InputCount = 9;
    public const int Levels = (int)Agreement.Conflict + 1;

    // How many imagined pairs, and imagined rows, pull a small file towards the usual.
    private const float PriorPairs = 12, PriorRows = 20;
    private const float UsualRate = 0.25f, UsualMatchCosine = 0.75f, UsualOtherCosine = 0.3f;

    // Larger files than any that the weights were trained on are allowed for apart; see PairScorer.
    private const float MostRows = 50_000;

    private static readonly float[] UsualMatches = [0, 0.62f, 0.1f, 0.04f, 0.05f, 0.02f, 0.05f, 0.04f, 0.06f, 0.02f];
    private static readonly float[] UsualOthers = [0, 0.2f, 0.04f, 0.02f, 0.02f, 0.02f, 0.06f, 0.14f, 0.45f, 0.05f];

    public required long RowCount { get; init; }

    public bool IsJoin { get; init; }

    /// <summary>By column and <see cref="Agreement"/>, its share among the matches that have both values.</summary>
    public required float[][] Matches { get; init; }

    /// <summary>The same among neighbours that do not match.</summary>
    public required float[][] Others { get; init; }

    /// <summary>The share of rows that have a match.</summary>
    public float Rate { get; init; } = UsualRate;

    /// <summary>How many matches such a row has.</summary>
    public float Partners { get; init; } = 1;

    public float MatchCosine { get; init; } = UsualMatchCosine;

    public float OtherCosine { get; init; } = UsualOtherCosine;

    /// <summary>The share of values that are the same between matches.</summary>
    public float Tidiness => Matches.Length == 0 ? 0 : Matches.Average(shares => shares[(int)Agreement.Same]);

    public static FileHabits Usual(int columnCount, long rowCount, bool isJoin) => new()
    {
        RowCount = rowCount,
        IsJoin = isJoin,
        Matches = [.. Enumerable.Repeat(UsualMatches, columnCount)],
        Others = [.. Enumerable.Repeat(UsualOthers, columnCount)],
    };

    /// <summary>One step of expectation-maximization.</summary>
    /// <param name="sample">For each sampled row, its pairs with its nearest neighbours.</param>
    /// <param name="chances">For each of those, the chance that it is a match.</param>
    public FileHabits Refit(IReadOnlyList<ComparedPair[]> sample, IReadOnlyList<float[]> chances)
    {
        float[][] matches = [.. Matches.Select(_ => UsualMatches.Select(share => share * PriorPairs).ToArray())];
        float[][] others = [.. Matches.Select(_ => UsualOthers.Select(share => share * PriorPairs).ToArray())];
        double rows = UsualRate * PriorRows, pairs = rows, otherPairs = PriorPairs;
        double cosines = pairs * UsualMatchCosine, otherCosines = otherPairs * UsualOtherCosine;
        for (int row = 0; row < sample.Count; row++)
        {
            rows += chances[row].DefaultIfEmpty().Max();
            foreach ((ComparedPair pair, float chance) in sample[row].Zip(chances[row]))
            {
                (pairs, otherPairs) = (pairs + chance, otherPairs + 1 - chance);
                (cosines, otherCosines) = (cosines + (chance * pair.Cosine), otherCosines + ((1 - chance) * pair.Cosine));
                for (int column = 0; column < matches.Length; column++)
                {
                    matches[column][(int)pair.Columns[column].Agreement] += chance;
                    others[column][(int)pair.Columns[column].Agreement] += 1 - chance;
                }
            }
        }

        return this with
        {
            Matches = Array.ConvertAll(matches, ToShares),
            Others = Array.ConvertAll(others, ToShares),
            Rate = (float)(rows / (sample.Count + PriorRows)),
            Partners = (float)(pairs / rows),
            MatchCosine = (float)(cosines / pairs),
            OtherCosine = (float)(otherCosines / otherPairs),
        };
    }

    /// <summary>In bits, how much commoner than usual an agreement is among this file's matches, and among its look-alikes.</summary>
    public (float Matches, float Others) Surprise(int column, Agreement agreement) => agreement == Agreement.Blank ? (0, 0) : (
        Bits.Log2(Matches[column][(int)agreement] / UsualMatches[(int)agreement]),
        Bits.Log2(Others[column][(int)agreement] / UsualOthers[(int)agreement]));

    public float[] ToInputs() =>
    [
        Bits.Log2(Math.Clamp(RowCount, 2, MostRows)) / 16,
        IsJoin ? 1 : 0,
        Rate,
        Bits.Log2(Rate) / 6,
        Bits.Log2(Math.Max(Partners, 1)) / 4,
        MatchCosine,
        OtherCosine,
        Tidiness,
        Comparison.Scale(Matches.Length),
    ];

    /// <summary>What the size of a very large file takes off the odds: each row meets more strangers.</summary>
    public float Crowding() => Bits.Log2(Math.Max(RowCount / MostRows, 1));

    private static float[] ToShares(float[] counts)
    {
        counts[(int)Agreement.Blank] = 0;
        float total = counts.Sum();
        return Array.ConvertAll(counts, count => count / total);
    }
}
