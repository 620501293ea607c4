namespace SignFull.Core.Grouping;

/// <summary>Chooses a threshold for text without labels, at the thinnest part of the distribution of neighbours' similarities.</summary>
internal static class ThresholdChooser
{
    /// <summary>How many of each sampled row's best neighbours to give.</summary>
    public const int Neighbours = 32;

    public const int SampleSize = 2000;

    /// <summary>Weaker neighbours need not be found.</summary>
    public const double Floor = 0.3;

    /// <param name="sample">For each sampled row, its best exact cosines against all other distinct rows, falling, down to <see cref="Floor"/>.</param>
    /// <param name="rowCount">The number of distinct rows that the sample was drawn from.</param>
    public static double Choose(IReadOnlyList<float[]> sample, long rowCount)
    {
        (double Density, int Percent) best = (double.MaxValue, 60);
        for (int percent = 50; percent <= 80 && rowCount >= 100; percent++)
        {
            double density = sample.Sum(row => row.Sum(cosine => Math.Max(0, 0.08 - Math.Abs(cosine - (percent / 100.0)))));
            best = density < best.Density ? (density, percent) : best;
        }

        return best.Percent / 100.0;
    }
}
