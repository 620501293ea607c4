using SignFull.Core.Matching.Grouping;

namespace SignFull.Core.Matching.Thresholds;

/// <summary>
/// Chooses a threshold for text without labels: the one with the best F1 against the guesses of
/// <see cref="ThresholdEvidence"/>. Thresholds are worked out in hundredths, so that users can pin them.
/// </summary>
internal static class ThresholdChooser
{
    /// <summary>How many of each sampled row's best neighbours to give.</summary>
    public const int Neighbors = 16;

    public const int SampleSize = 2000;

    /// <summary>Weaker neighbours need not be found.</summary>
    public const double Floor = 0.25;

    private const int Lowest = 40, Highest = 90, Smoothing = 3;

    // Imagined pairs, which decide where the sample is too small or too clean to: a few duplicates
    // spread evenly from Lowest to 100, and false matches that thin out with every hundredth.
    private const double PriorDuplicates = 4, PriorFalseAtLowest = 11, PriorFalseFalloff = 0.82;

    // Where duplicates are rare and the best threshold would still be wrong three times in ten, there are
    // probably none, only the closest of the look-alikes. The threshold then rises until the matches are sure.
    // In a crowded file doubt is normal, and says nothing of the kind.
    private const double RareShare = 0.25, DoubtfulPrecision = 0.7, SurePrecision = 0.9, Crowded = 0.35;

    /// <param name="sample">For each sampled row, its best exact cosines against all other distinct rows, falling, down to <see cref="Floor"/>.</param>
    /// <param name="rowCount">All rows, repeats included.</param>
    public static double Choose(IReadOnlyList<float[]> sample, long rowCount)
    {
        // A sample that is not full holds every distinct row.
        var evidence = new ThresholdEvidence(sample, sample.Count < SampleSize ? sample.Count : rowCount);
        int threshold = BestByF1(evidence);
        if (evidence.DuplicateShare < RareShare && evidence.Background < Crowded && Precision(evidence, threshold) < DoubtfulPrecision)
        {
            while (threshold < Highest && Precision(evidence, threshold) < SurePrecision)
            {
                threshold++;
            }
        }

        return threshold / 100.0;
    }

    private static int BestByF1(ThresholdEvidence evidence)
    {
        double[] f1 = new double[Highest + Smoothing + 1];
        double all = evidence.DuplicatesFrom(0) + PriorDuplicates, priorFalse = PriorFalseAtLowest;
        for (int at = Lowest - Smoothing; at < f1.Length; at++)
        {
            priorFalse *= at > Lowest ? PriorFalseFalloff : 1;
            double right = evidence.DuplicatesFrom(at) + (PriorDuplicates * Math.Min(1, (100.0 - at) / (100 - Lowest)));
            f1[at] = 2 * right / (right + evidence.OthersFrom(at) + priorFalse + all);
        }

        // Smoothed, so that the choice keeps clear of a cliff and does not hang on one pair.
        (double Score, int Threshold) best = (0, Highest);
        for (int at = Lowest; at <= Highest; at++)
        {
            double score = 0;
            for (int step = -Smoothing; step <= Smoothing; step++)
            {
                score += (Smoothing + 1 - Math.Abs(step)) * f1[at + step];
            }

            best = score > best.Score ? (score, at) : best;
        }

        return best.Threshold;
    }

    // One pair, seen from both its rows, is given the benefit of the doubt.
    private static double Precision(ThresholdEvidence evidence, int threshold) =>
        (evidence.DuplicatesFrom(threshold) + 2) / (evidence.DuplicatesFrom(threshold) + evidence.OthersFrom(threshold) + 2);
}
