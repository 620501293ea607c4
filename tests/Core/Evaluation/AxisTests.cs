using SignFull.Core.Evaluation;

namespace SignFull.Core.Tests.Evaluation;

public class AxisTests
{
    [Fact]
    public void ALinearAxisCoversItsRangeWithAFewDistinctTicks()
    {
        for (int least = -1000; least <= 1000; least += 25)
        {
            foreach (int length in new[] { 0, 1, 7, 50, 70, 71, 140, 350, 700, 1000, 2000 })
            {
                (double from, double to) = (least / 1000.0, (least + length) / 1000.0);
                AssertCovers(Axis.Linear("", from, to), from, to);
            }
        }
    }

    [Fact]
    public void ADoublingAxisCoversItsRangeWithAFewDistinctTicks()
    {
        for (int least = 1; least <= 70; least++)
        {
            for (int doublings = 0; doublings <= 14; doublings++)
            {
                AssertCovers(Axis.Doubling("", least, least << doublings), least, least << doublings);
            }
        }
    }

    private static void AssertCovers(Axis axis, double least, double most)
    {
        Assert.InRange(axis.Share(least), -1e-6, 1 + 1e-6);
        Assert.InRange(axis.Share(most), -1e-6, 1 + 1e-6);
        Assert.InRange(axis.Ticks.Count(), 2, 10);
        Assert.Distinct(axis.Ticks.Select(tick => tick.Text));
    }
}
