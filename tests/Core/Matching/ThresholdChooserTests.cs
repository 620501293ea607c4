using SignFull.Core.Common;
using SignFull.Core.Matching.Thresholds;

namespace SignFull.Core.Tests.Matching;

public class ThresholdChooserTests
{
    [Fact]
    public void WithNoEvidenceItIsModerate()
    {
        Assert.InRange(ThresholdChooser.Choose([], 0), 0.5, 0.6);
        Assert.InRange(ThresholdChooser.Choose([[], [], []], 3), 0.5, 0.6);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(30)]
    public void AShortListKeepsItsOneDuplicate(int rows) =>
        Assert.InRange(ThresholdChooser.Choose([[0.65f], [0.65f], .. Enumerable.Repeat<float[]>([], rows - 2)], rows), 0.5, 0.65);

    [Theory]
    [InlineData(0.8, 0.15, 0.5, 2_000)]
    [InlineData(0.2, 0.3, 0.7, 2_000)]
    [InlineData(0.02, 0.35, 0.85, 10_000)]
    [InlineData(0.2, 0.45, 0.8, 100_000)]
    public void SeparatesDuplicatesFromLookAlikes(double share, double background, double weakestDuplicate, int rowCount)
    {
        var random = new Random(1);
        float[][] lookAlikes = LookAlikes(random, background);
        float[] duplicates = [.. Enumerable.Range(0, (int)(share * lookAlikes.Length)).Select(_ => (float)(1 - ((1 - weakestDuplicate) * random.NextDouble())))];
        float[][] sample = [.. lookAlikes.Select((list, row) => row < duplicates.Length ? Best(list.Append(duplicates[row])) : list)];

        double threshold = ThresholdChooser.Choose(sample, rowCount);
        int right = duplicates.Count(cosine => cosine >= threshold), wrong = lookAlikes.Sum(list => list.Count(cosine => cosine >= threshold));
        Assert.InRange(2.0 * right / (right + wrong + duplicates.Length), 0.9, 1);
        Assert.Equal(Math.Round(threshold, 2), threshold);
    }

    [Theory]
    [InlineData(0.15, 2_000)]
    [InlineData(0.3, 2_000)]
    [InlineData(0.45, 100_000)]
    [InlineData(0.55, 1_000_000)]
    public void FindsAlmostNothingAmongLookAlikes(double background, int rowCount)
    {
        float[][] sample = LookAlikes(new Random(2), background);
        double threshold = ThresholdChooser.Choose(sample, rowCount);
        Assert.InRange(sample.Count(list => list.Any(cosine => cosine >= threshold)), 0, sample.Length / 100);
    }

    [Fact]
    public void GroupsLargerThanAListAreStillGroups()
    {
        var random = new Random(3);
        float[][] sample = [.. Enumerable.Range(0, 1500).Select(_ => Best(Enumerable.Range(0, 60).Select(_ => (float)(0.65 + (0.3 * random.NextDouble())))))];
        Assert.InRange(ThresholdChooser.Choose(sample, sample.Length), 0.4, 0.65);
    }

    [Fact]
    public void ThePortableExponentialIsAccurate()
    {
        for (double value = -30; value < 60; value += 0.37)
        {
            Assert.Equal(1, PortableMath.Exp(value) / Math.Exp(value), 1e-13);
        }
    }

    // The similarities of unrelated rows have an exponential tail.
    private static float[][] LookAlikes(Random random, double background) =>
    [
        .. Enumerable.Range(0, ThresholdChooser.SampleSize)
            .Select(_ => Best(Enumerable.Range(0, ThresholdChooser.Neighbors).Select(_ => (float)(background - (0.04 * Math.Log(1 - random.NextDouble())))))),
    ];

    private static float[] Best(IEnumerable<float> cosines) =>
        [.. cosines.Where(cosine => cosine is >= (float)ThresholdChooser.Floor and < 1).OrderDescending().Take(ThresholdChooser.Neighbors)];
}
