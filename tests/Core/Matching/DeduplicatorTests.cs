using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;

namespace SignFull.Core.Tests.Matching;

public class DeduplicatorTests
{
    private const int Scan = int.MaxValue;
    private const int Bands = 0;

    public static TheoryData<bool, int> Ways => new() { { true, Scan }, { true, Bands }, { false, Scan }, { false, Bands } };

    [Theory]
    [MemberData(nameof(Ways))]
    public void FindsNearlyEveryPairAndNoOther(bool text, int alwaysScanRows)
    {
        (SampleRows rows, double threshold) = text ? (SampleRows.Text(150, 6, 1), 0.6) : (SampleRows.Vectors(150, 6, 0.45, 1), 0.9);
        HashSet<(int, int)> exact = rows.ExactPairs(threshold);
        Pair[] found = [.. rows.Deduplicator(new() { Threshold = threshold, AlwaysScanRows = alwaysScanRows }).Pairs()];

        Assert.InRange(exact.Count, 500, 2200);
        Assert.All(found, pair => Assert.Equal(rows.Cosine(pair.Row, pair.EarlierRow), pair.Similarity));
        Assert.All(found, pair => Assert.Contains((pair.Row, pair.EarlierRow), exact));
        Assert.Equal(found.Length, found.Distinct().Count());
        Assert.InRange(found.Length / (double)exact.Count, 0.99, 1);
    }

    [Theory]
    [InlineData(Scan)]
    [InlineData(Bands)]
    public void ListsEveryPairOfACrowd(int alwaysScanRows)
    {
        var rows = SampleRows.Vectors(2, 200, 0.2, 2);
        Pair[] found = [.. rows.Deduplicator(new() { Threshold = 0.9, AlwaysScanRows = alwaysScanRows }).Pairs()];
        Assert.Equal(2 * 200 * 199 / 2, found.Length);
        Assert.Equal(found.Length, found.Distinct().Count());
    }

    [Theory]
    [InlineData("Typical", Scan)]
    [InlineData("Typical", Bands)]
    [InlineData("First", Bands)]
    [InlineData("Last", Scan)]
    public void ACrowdIsOneGroup(string keep, int alwaysScanRows)
    {
        var rows = SampleRows.Vectors(1, 2000, 0.2, 3);
        Groups groups = rows.Deduplicator(new() { Threshold = 0.9, Keep = Enum.Parse<KeepRule>(keep), AlwaysScanRows = alwaysScanRows }).Group();
        int keeper = Assert.Single(groups.Keeper.Distinct());
        Assert.Equal(keep switch { "First" => 0, "Last" => 1999, _ => keeper }, keeper);
    }

    [Theory]
    [InlineData("Typical")]
    [InlineData("First")]
    [InlineData("Last")]
    public void EveryDuplicateMeetsItsOwnKeeperAndNoTwoKeepersMeet(string keep)
    {
        var rows = SampleRows.Text(40, 12, 4);
        Groups groups = rows.Deduplicator(new() { Threshold = 0.6, Keep = Enum.Parse<KeepRule>(keep), Exhaustive = true }).Group();

        Assert.InRange(groups.DuplicatesByKeeper().Length, 200, 440);
        Assert.All(groups.DuplicatesByKeeper(), row =>
        {
            int keeper = groups.Keeper[row];
            Assert.False(groups.IsDuplicate(keeper));
            Assert.Equal(rows.Cosine(row, keeper), groups.Similarity[row]);
            Assert.InRange(groups.Similarity[row], 0.6, 1);
            Assert.True(keep switch { "First" => keeper < row, "Last" => keeper > row, _ => true });
        });
        Assert.DoesNotContain(rows.ExactPairs(0.6), pair => !groups.IsDuplicate(pair.Item1) && !groups.IsDuplicate(pair.Item2));
    }

    [Theory]
    [InlineData(Scan)]
    [InlineData(Bands)]
    public void ThreadsDoNotChangeTheAnswer(int alwaysScanRows)
    {
        var rows = SampleRows.Text(10, 120, 5);
        var options = new DedupOptions { Threshold = 0.6, AlwaysScanRows = alwaysScanRows };
        Assert.Equal(rows.Deduplicator(options, threads: 1).Group().Keeper, rows.Deduplicator(options, threads: 5).Group().Keeper);
    }

    [Fact]
    public void AHigherThresholdFromTheSamePairsMatchesAFreshRun()
    {
        var rows = SampleRows.Text(60, 6, 6);
        Deduplicator reused = rows.Deduplicator(new() { Exhaustive = true });
        reused.Group(0.5);
        Assert.Equal(rows.Deduplicator(new() { Exhaustive = true }).Group(0.75).Keeper, reused.Group(0.75).Keeper);
    }

    [Fact]
    public void RowsThatAreNotMarkedStayAlone()
    {
        var rows = SampleRows.Text(30, 6, 7);
        bool[] even = [.. Enumerable.Range(0, rows.Table.Count).Select(row => row % 2 == 0)];
        Groups groups = rows.Deduplicator(new() { Threshold = 0.6 }).Group(only: even);
        Assert.NotEmpty(groups.DuplicatesByKeeper());
        Assert.All(groups.DuplicatesByKeeper(), row => Assert.True(even[row] && even[groups.Keeper[row]]));
    }

    [Fact]
    public void AnExceptedPairNeverSharesAGroup()
    {
        var rows = SampleRows.Text(20, 8, 8);
        Groups before = rows.Deduplicator(new() { Threshold = 0.6 }).Group();
        int[] excepted = [.. before.DuplicatesByKeeper().Where(row => row % 3 == 0)];
        var exceptions = new PairExceptions();
        Array.ForEach(excepted, row => exceptions.Add(rows.Table.Id(row), rows.Table.Id(before.Keeper[row])));

        Groups after = rows.Deduplicator(new() { Threshold = 0.6, Keep = KeepRule.Last, Exceptions = exceptions }).Group();
        Assert.NotEmpty(excepted);
        Assert.All(excepted, row => Assert.NotEqual(after.Keeper[row], after.Keeper[before.Keeper[row]]));
    }
}
