using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Tests.Matching;

public class LinkageTests
{
    [Fact]
    public void AChainDoesNotBecomeOneGroup()
    {
        int[] groups = Group(60, [.. Enumerable.Range(1, 59).Select(row => Link(row, row - 1, 2))]);
        Assert.InRange(groups.CountBy(root => root).Max(group => group.Value), 2, 4);
    }

    [Fact]
    public void ARowBetweenTwinsJoinsOneAndDoesNotJoinThem() =>
        Assert.Equal(2, Group(3, [Link(2, 0, 6), Link(2, 1, 5), Link(1, 0, Vetoes.Ceiling) with { Pattern = Vetoed }])
            .Distinct().Count());

    [Fact]
    public void ACrowdIsOneGroupThoughEachRowMeetsFewOthers()
    {
        var random = new Random(1);
        Pair[] pairs =
            [.. Enumerable.Range(1, 2999)
                .SelectMany(row => Enumerable.Range(0, 24).Select(_ => random.Next(row)).Distinct()
                    .Select(other => Link(row, other, 7)))];
        Assert.Single(Group(3000, pairs).Distinct());
    }

    [Fact]
    public void NoAnswerIsBrokenUnlessItIsReportedAsOverruled()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            Pair[] pairs =
            [
                .. from row in Enumerable.Range(0, 9)
                   from other in Enumerable.Range(0, row)
                   select Link(row, other, random.Next(-8, 9)),
            ];
            Answer[] answers =
                [.. pairs.Where(_ => random.Next(6) == 0)
                    .Select(pair => new Answer(pair.Row, pair.EarlierRow, random.Next(2) == 0))];
            var linkage = new Linkage(pairs, 9, 0, answers, new Work());
            Assert.All(answers, answer =>
                Assert.Equal(answer.IsSame ^ linkage.Overruled.Contains(answer),
                    linkage.RootOf(answer.Row) == linkage.RootOf(answer.EarlierRow)));
        }
    }

    [Fact]
    public void EarlierGroupsTakeNewRowsButNeverEachOther()
    {
        Pair[] pairs = [Link(4, 0, 9), Link(4, 1, 9), Link(4, 2, 5), Link(2, 0, 9)];
        var linkage = new Linkage(pairs, 5, 0, [], new Work(), [[0, 1], [2, 3]]);
        Assert.Equal(linkage.RootOf(0), linkage.RootOf(4));
        Assert.NotEqual(linkage.RootOf(0), linkage.RootOf(2));
    }

    [Fact]
    public void ARowThatMatchesTwoEarlierGroupsAboutAsWellJoinsTheLarger()
    {
        Pair[] pairs = [Link(4, 0, 3), Link(4, 1, 2), Link(4, 2, 2), Link(4, 3, 2)];
        var linkage = new Linkage(pairs, 5, 0, [], new Work(), [[0], [1, 2, 3]]);
        Assert.Equal(linkage.RootOf(1), linkage.RootOf(4));
    }

    private static PairPattern Vetoed => PairPattern.Of([], [], isSettled: false, isVetoed: true);

    private static Pair Link(int row, int other, float logOdds) => new(row, other, 0.8, logOdds);

    private static int[] Group(int rowCount, Pair[] pairs) =>
        [.. Enumerable.Range(0, rowCount).Select(new Linkage(pairs, rowCount, 0, [], new Work()).RootOf)];
}
