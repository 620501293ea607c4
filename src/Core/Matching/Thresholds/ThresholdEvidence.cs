using SignFull.Core.Common;
using SignFull.Core.Matching.Grouping;

namespace SignFull.Core.Matching.Thresholds;

/// <summary>
/// Guesses which of each sampled row's neighbours are its duplicates. Duplicates stand apart: after the
/// last of them, similarity drops. Look-alikes trail off gradually, however high they start.
/// </summary>
/// <remarks>
/// With similarities s(1) >= s(2) >= ..., the odds that exactly the first k are duplicates, against none, are
/// p / (1 - p) * exp(GapSlope * gap + LevelSlope * s(k) - Offset) / k^(1/4), where gap is s(k) - s(k + 1),
/// stretched where the background leaves less room. The share p of rows with a duplicate is fitted by
/// expectation-maximization.
/// </remarks>
internal sealed class ThresholdEvidence
{
    private const double Floor = ThresholdChooser.Floor;
    private const int Neighbors = ThresholdChooser.Neighbors;

    // Set by search over labelled sets of people, places, products and citations; see docs/reference/cosine.md.
    private const double GapSlope = 18, LevelSlope = 2.5, Offset = 5.35;

    // A full list ends inside a large group, or in the crowd. The larger the file, the higher chance alone
    // can fill a list: up to the floor in a thousand rows, and this much higher for each factor of e.
    private const double ChanceRows = 1000, ChanceRise = 0.1, MaxByChance = 0.8;

    // A list that holds every other row shows no fall to the floor. It is taken to fall this far.
    private const double WholeListEnd = 0.5;

    // The share starts from this many imagined rows, half of them with duplicates.
    private const double PriorRows = 4;
    private const int Rounds = 20;

    // By hundredth of similarity: the expected number of neighbours at or above it.
    private readonly double[] _duplicates = new double[101], _others = new double[101];

    public ThresholdEvidence(IReadOnlyList<float[]> sample, long rowCount)
    {
        double byChance = Math.Min(Floor + (ChanceRise * PortableMath.Log(Math.Max(rowCount / ChanceRows, 1))), MaxByChance);
        Background = Math.Min(MedianListEnd(sample), byChance);
        double[][] odds = new double[sample.Count][];
        double[] totals = new double[sample.Count];
        for (int row = 0; row < odds.Length; row++)
        {
            int length = sample[row].Length;
            double end = length > 1 && length == rowCount - 1 ? WholeListEnd : length == Neighbors ? byChance : Floor;
            odds[row] = OddsOfEachCut(sample[row], end, out totals[row]);
        }

        DuplicateShare = FitShare(totals);
        Chances = Array.ConvertAll(odds, list => new float[list.Length]);
        for (int row = 0; row < odds.Length; row++)
        {
            double whole = totals[row] + ((1 - DuplicateShare) / DuplicateShare), chance = 0;
            for (int k = odds[row].Length - 1; k >= 0; k--)
            {
                chance += odds[row][k] / whole;
                Chances[row][k] = (float)chance;
                _duplicates[Hundredths(sample[row][k])] += chance;
                _others[Hundredths(sample[row][k])] += 1 - chance;
            }
        }

        for (int at = 99; at >= 0; at--)
        {
            _duplicates[at] += _duplicates[at + 1];
            _others[at] += _others[at + 1];
        }
    }

    /// <summary>The similarity at which a typical row has a full list of unrelated neighbours; at least the floor.</summary>
    public double Background { get; }

    /// <summary>The estimated share of rows that have a duplicate.</summary>
    public double DuplicateShare { get; }

    /// <summary>For each neighbour of each sampled row, the chance that it is a duplicate.</summary>
    public float[][] Chances { get; }

    public double DuplicatesFrom(int hundredths) => _duplicates[hundredths];

    public double OthersFrom(int hundredths) => _others[hundredths];

    private static int Hundredths(float similarity) => (int)(similarity * 100.0);

    private static double MedianListEnd(IReadOnlyList<float[]> sample)
    {
        int[] counts = new int[101];
        foreach (float[] list in sample)
        {
            counts[list.Length == Neighbors ? Hundredths(list[^1]) : 0]++;
        }

        int median = 0;
        for (int seen = counts[0]; 2 * seen < sample.Count; seen += counts[median])
        {
            median++;
        }

        return Math.Max(median / 100.0, Floor);
    }

    private static double FitShare(double[] totals)
    {
        double share = 0.5;
        for (int round = 0; round < Rounds; round++)
        {
            double rows = PriorRows / 2, against = (1 - share) / share;
            foreach (double total in totals)
            {
                rows += total / (total + against);
            }

            share = rows / (totals.Length + PriorRows);
        }

        return share;
    }

    private double[] OddsOfEachCut(float[] similarities, double end, out double total)
    {
        double[] odds = new double[similarities.Length];
        total = 0;
        for (int k = 0; k < odds.Length; k++)
        {
            double next = k + 1 < odds.Length ? similarities[k + 1] : Math.Min(similarities[k], end);
            double gap = (similarities[k] - next) * (1 - Floor) / (1 - Background);
            total += odds[k] = PortableMath.Exp((GapSlope * gap) + (LevelSlope * similarities[k]) - Offset) / Math.Sqrt(Math.Sqrt(k + 1));
        }

        return odds;
    }
}
