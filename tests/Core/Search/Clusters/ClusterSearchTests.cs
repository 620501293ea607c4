using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Search;
using SignFull.Core.Search.Clusters;
using SignFull.Core.Search.Reference;
using SignFull.Core.Tests.Projections;
using static SignFull.Core.Tests.Search.SearchData;

namespace SignFull.Core.Tests.Search.Clusters;

public class ClusterSearchTests
{
    private const int Dimension = 40;

    private static readonly Work Work = new();
    private static readonly double[][] Training = TestRows.Clustered(6000, Dimension);
    private static readonly VectorBatch Stored = TestRows.Unit(Training);
    private static readonly VectorBatch Asking = TestRows.Unit(TestRows.Clustered(300, Dimension, firstRow: 9000));
    private static readonly ClusterIndex Index = new(ReferenceRows.Of(Stored), Dimension, Work);

    [Theory]
    [InlineData(10, null, 0.9)]
    [InlineData(10, null, 0.99)]
    [InlineData(10, null, 1)]
    [InlineData(100, null, 0.99)]
    [InlineData(null, 0.8, 0.99)]
    public void RecallIsAtLeastWhatWasAsked(int? top, double? threshold, double recall)
    {
        var options = new SearchOptions { Top = top, Threshold = threshold, Recall = recall };
        Assert.InRange(
            Share(ExactHits(Stored, Asking, options), Index.Search(Queries.Of(Asking), options, Work)), recall, 1);
    }

    [Fact]
    public void ALowerRecallReachesLessFar()
    {
        var search = new ClusterSearch(VectorClusters.Build(ReferenceRows.Of(Stored), Dimension, Work));
        double Reach(double recall) => search.ReachFor(new SearchOptions { Top = 10, Recall = recall }, Work);

        Assert.InRange(Reach(0.5), 0.01, Reach(0.99) / 2);
        Assert.InRange(Reach(0.99), 0.01, Reach(0.99999) * 0.9);
        Assert.Equal(1, Reach(1));
    }

    [Fact]
    public void RowsThatAllHaveCopiesDoNotShortenTheReachOfOtherQueries()
    {
        var random = new Random(1);
        VectorBatch rows = Batch([.. UnitRows(200, 24, random)
            .SelectMany(row => Enumerable.Range(0, 25).Select(_ => Near(row, 0.99999, random)))]);
        VectorBatch strangers = Batch(UnitRows(200, 24, random));
        var options = new SearchOptions { Top = 10, Recall = 0.99 };

        Hit[][] found = new ClusterIndex(ReferenceRows.Of(rows), 24, Work).Search(Queries.Of(strangers), options, Work);

        Assert.InRange(Share(ExactHits(rows, strangers, options), found), 0.99, 1);
    }

    [Fact]
    public void HitsDependOnNeitherThreadsNorTheOtherQueries()
    {
        var options = new SearchOptions { Top = 10, Recall = 0.5 };
        Hit[][] together = Index.Search(Queries.Of(Asking), options, new Work { Threads = 3 });
        var other = new ClusterIndex(ReferenceRows.Of(Stored), Dimension, new Work { Threads = 1 });

        Assert.NotEqual(ExactHits(Stored, Asking, options), together);
        Assert.Equal(together, Enumerable.Range(0, Asking.Count)
            .Select(query => other.Search(Queries.Of(Asking.Pick([query])), options, Work)[0]));
    }

    [Fact]
    public void ACrowdOfEqualRowsCostsOnlyAsManyCosinesAsTheTop()
    {
        float[][] two = UnitRows(2, 16, new Random(2));
        VectorBatch rows = Batch([two[1], .. Enumerable.Repeat(two[0], 5000)]);
        int reads = 0;
        RowVector Read(int row)
        {
            Interlocked.Increment(ref reads);
            return new(rows, row);
        }

        var index = new ClusterIndex(new ReferenceRows(rows.Count, Read), 16, Work);
        reads = 0;

        Hit[] found = index.Search(Queries.Of(Batch(Near(two[0], 0.9, new Random(3)))),
            new SearchOptions { Top = 3, Recall = 1 }, Work)[0];

        Assert.Equal([1, 2, 3], found.Select(hit => hit.Index));
        Assert.InRange(reads, 3, 4);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TrainedSketchesGiveTheirBestEstimatesWithinTheRecall(bool levels)
    {
        Matrix matrix = levels
            ? TestRows.FitToBytes(16, Training[..1500])
            : TestRows.Fit(MatrixKind.Trained, 64, Training[..1500]);
        SketchSet set = Set(new Sketcher(matrix, Coding.Sign), Stored);
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        var options = new SearchOptions { Top = 10 };
        Hit[][] Search(double? recall) =>
            new SketchSearch(set, estimator, options with { Recall = recall }).Search(Asking, 0, Asking.Count, Work);

        Hit[][] exact = [.. Scorers(set, estimator, Asking).Select(scorer => Choose(ScoreAll(set, scorer), options))];

        Assert.Equal(exact, Search(null));
        Assert.InRange(Share(exact, Search(0.99)), 0.99, 1);
        Assert.InRange(Share(exact, Search(0.3)), 0.3, 0.99);
    }

    private static double Share(Hit[][] wanted, Hit[][] found)
    {
        Assert.InRange(wanted.Sum(hits => hits.Length), 1000, int.MaxValue);
        return wanted.Zip(found)
            .Sum(pair => pair.First.Intersect(pair.Second).Count()) / (double)wanted.Sum(hits => hits.Length);
    }
}
