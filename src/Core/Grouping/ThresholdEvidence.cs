using SignFull.Core.Common;

namespace SignFull.Core.Grouping;

/// <summary>
/// Guesses which of each sampled row's neighbours are its duplicates. Duplicates stand apart: after the
/// last of them, similarity drops. Look-alikes trail off gradually, however high they start.
/// </summary>
/// <remarks>
/// With similarities s(1) >= s(2) >= ..., the odds that exactly the first k are duplicates, against none, are
/// p / (1 - p) * exp(GapSlope * (s(k) - s(k + 1)) + LevelSlope * s(k) - Offset). The share p of rows that
/// have a duplicate is fitted by expectation-maximization. After the last neighbour comes the floor.
/// </remarks>
internal sealed class ThresholdEvidence
{
    // Set by search over labelled sets of people, places, products and citations; see docs/matching.md.
    private const double GapSlope = 15, LevelSlope = 4, Offset = 5.8;

    // A list that is full, or holds every other row, shows no fall to the floor. It is taken to fall this far.
    private const double OpenEnd = 0.4;

    // The share starts from this many imagined rows, half of them with duplicates.
    private const double PriorRows = 4;
    private const int Rounds = 20;

    // By hundredth of similarity: the expected number of neighbours at or above it.
    private readonly double[] _duplicates = new double[101], _others = new double[101];

    public ThresholdEvidence(IReadOnlyList<float[]> sample)
    {
        double[][] odds = new double[sample.Count][];
        double[] totals = new double[sample.Count];
        for (int row = 0; row < odds.Length; row++)
        {
            odds[row] = OddsOfEachCut(sample[row], sample.Count, out totals[row]);
        }

        DuplicateShare = FitShare(totals);
        for (int row = 0; row < odds.Length; row++)
        {
            double whole = totals[row] + ((1 - DuplicateShare) / DuplicateShare), chance = 0;
            for (int k = odds[row].Length - 1; k >= 0; k--)
            {
                chance += odds[row][k] / whole;
                _duplicates[(int)(sample[row][k] * 100.0)] += chance;
                _others[(int)(sample[row][k] * 100.0)] += 1 - chance;
            }
        }

        for (int at = 99; at >= 0; at--)
        {
            _duplicates[at] += _duplicates[at + 1];
            _others[at] += _others[at + 1];
        }
    }

    /// <summary>The estimated share of rows that have a duplicate.</summary>
    public double DuplicateShare { get; }

    public double DuplicatesFrom(int hundredths) => _duplicates[hundredths];

    public double OthersFrom(int hundredths) => _others[hundredths];

    private static double[] OddsOfEachCut(float[] similarities, int rowCount, out double total)
    {
        bool open = similarities.Length >= Math.Clamp(rowCount - 1, 2, ThresholdChooser.Neighbours);
        double[] odds = new double[similarities.Length];
        total = 0;
        for (int k = 0; k < odds.Length; k++)
        {
            double next = k + 1 < odds.Length ? similarities[k + 1] : open ? Math.Min(similarities[k], OpenEnd) : ThresholdChooser.Floor;
            total += odds[k] = PortableMath.Exp((GapSlope * (similarities[k] - next)) + (LevelSlope * similarities[k]) - Offset);
        }

        return odds;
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
}
