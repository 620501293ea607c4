using SignFull.Core.Evaluation;

namespace SignFull.Core.Tests;

public class RecommendationTests
{
    [Theory]
    [InlineData(900, 905, "Keep the default settings of Find-NearDuplicate. It then finds 90% of the true pairs")]
    [InlineData(950, 905, "Run Find-NearDuplicate with -Threshold 0.7. It then finds 95% of the true pairs")]
    [InlineData(900, 999, "Run Find-NearDuplicate with -MinimumProbability 0.2. It then finds 99% of the true pairs")]
    public void TheDefaultGivesWayOnlyToAClearGain(int byCosine, int atLowerProbability, string expected)
    {
        GroupingResult[] results = GroupingResult.Combine(
            [Result(0.6, 800) with { IsDefault = true }, Result(0.7, byCosine)],
            [Result(0.6, atLowerProbability) with { MinimumProbability = 0.2 },
                Result(0.6, 900) with { MinimumProbability = 0.5, IsDefault = true }]);

        Assert.StartsWith(expected, Recommendation.ForGroups(results, "").First(), StringComparison.Ordinal);
        Assert.Single(results, result => result.IsRecommended);
        Assert.Equal(0.7, results.Single(result => result.IsBest).Threshold);
        Assert.Equal(0.5, results.Single(result => result.IsDefault).MinimumProbability);
    }

    [Fact]
    public void NothingIsRecommendedWithoutTruePairs()
    {
        GroupingResult[] results = GroupingResult.Combine([new(0.6, new(3, 0, 0), 3) { IsDefault = true }], []);
        Assert.DoesNotContain(results, result => result.IsRecommended || result.IsBest);
        Assert.Contains("no setting can be recommended", Assert.Single(Recommendation.ForGroups(results, "")),
            StringComparison.Ordinal);
    }

    private static GroupingResult Result(double threshold, int right) => new(threshold, new(1000, right, 1000), right);
}
