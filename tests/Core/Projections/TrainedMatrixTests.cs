using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;
using SignFull.Core.Search;
using SignFull.Core.Tests.Search;

namespace SignFull.Core.Tests.Projections;

public class TrainedMatrixTests
{
    private const int Dimension = 96;

    private static readonly Work Work = new();
    private static readonly double[][] Training = TestRows.Clustered(1200, Dimension);
    private static readonly VectorBatch Stored = TestRows.Unit(TestRows.Clustered(500, Dimension, firstRow: 2000));
    private static readonly VectorBatch Queries = TestRows.Unit(TestRows.Clustered(60, Dimension, firstRow: 3000));

    [Theory]
    [InlineData(61)]
    [InlineData(256)]
    public void OnNewRowsItBeatsGaussianAtEqualBytesAndItsIntervalsCover(int k)
    {
        var trained = new Sketcher(TestRows.Fit(MatrixKind.Trained, k, Training), Coding.Sign);
        var gaussian = new Sketcher(TestRows.Fit(MatrixKind.Gaussian, k + 64, Training), Coding.Sign);
        Assert.Equal(gaussian.ByteCount, trained.ByteCount);
        Pair[] pairs = AllPairs(trained, Queries, Stored), plain = AllPairs(gaussian, Queries, Stored);
        Assert.InRange(pairs.Average(pair => pair.SquaredError) / plain.Average(pair => pair.SquaredError), 0, 0.6);
        Assert.True(Recall(pairs) > Recall(plain) + 0.05, $"{Recall(pairs)} against {Recall(plain)}");
        var estimator = Estimator.Create(trained, null, EstimatorKind.Auto);
        foreach (double confidence in (double[])[0.8, 0.95])
        {
            double cover = pairs.Average(pair => estimator.Interval(pair.Estimate, confidence) is var (lower, upper) && lower <= pair.Exact && pair.Exact <= upper ? 1 : 0);
            Assert.InRange(cover, confidence - 0.01, 1 - ((1 - confidence) / 20));
        }
    }

    [Fact]
    public void AnyRowScoresExactlyOneAgainstItself()
    {
        VectorBatch strangers = TestRows.Dense(100, Dimension);
        Pair[] pairs = AllPairs(new Sketcher(TestRows.Fit(MatrixKind.Trained, 32, Training[..200]), Coding.Sign), strangers, strangers);
        Assert.All(pairs.Where(pair => pair.Query == pair.Row), pair => Assert.Equal(1, pair.Estimate));
    }

    [Fact]
    public void TheSearchReturnsTheBestEstimates()
    {
        var sketcher = new Sketcher(TestRows.Fit(MatrixKind.Trained, 64, Training[..300]), Coding.Sign);
        var set = new SketchSet(sketcher);
        set.Add(sketcher.Sketch(Stored, Work));
        Hit[][] hits = new SketchSearch(set, Estimator.Create(sketcher, null, EstimatorKind.Auto), new SearchOptions { Top = 5 }).Search(Queries, 0, Queries.Count, Work);
        Assert.Equal(AllPairs(sketcher, Queries, Stored).Chunk(Stored.Count).SelectMany(pairs => pairs.OrderByDescending(pair => pair.Estimate).Take(5)).Select(pair => pair.Row),
            hits.SelectMany(found => found).Select(hit => hit.Index));
    }

    [Fact]
    public void TrainingDependsOnNeitherThreadsNorOrderNorRepeats() => Assert.Equal(
        TestRows.Fit(MatrixKind.Trained, 32, Training[..300], threads: 1).Fingerprint,
        TestRows.Fit(MatrixKind.Trained, 32, [.. Training[..300].AsEnumerable().Reverse(), .. Training[..50]], threads: 3).Fingerprint);

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 1)]
    [InlineData(40, 8)]
    public void RowsThatAllPointOneWayStillTrain(int dimension, int k)
    {
        double[][] rows = [.. Enumerable.Range(1, 30).Select(scale => Enumerable.Repeat((double)scale, dimension).ToArray())];
        Matrix matrix = Matrix.FromBytes(TestRows.Fit(MatrixKind.Trained, k, rows).ToBytes(), "test");
        VectorBatch units = TestRows.Unit(rows[..2]);
        Assert.All(AllPairs(new Sketcher(matrix, Coding.Sign), units, units), pair => Assert.Equal(1, pair.Estimate));
    }

    [Theory]
    [InlineData(16)]
    [InlineData(40)]
    public void LevelsBeatSignsAtEqualBytesAndTheirIntervalsCoverNearDuplicatesToo(int bytes)
    {
        var levels = new Sketcher(TestRows.FitToBytes(bytes, Training), Coding.Mixed);
        var signs = new Sketcher(
            TestRows.Fit(MatrixKind.Trained, 8 * (bytes - Correction.ByteCount), Training), Coding.Sign);
        Assert.Equal((bytes, bytes), (levels.ByteCount, signs.ByteCount));
        Pair[] pairs = AllPairs(levels, Queries, Stored);
        Assert.InRange(Recall(pairs), Recall(AllPairs(signs, Queries, Stored)) + 0.03, 1);

        var random = new Random(bytes);
        VectorBatch copies = SearchData.Batch([.. Enumerable.Range(0, 200).Select(row =>
            SearchData.Near(Stored.Values(row).ToArray(), 1 - Math.Pow(10, -1.5 - (3 * random.NextDouble())),
                random))]);
        var estimator = Estimator.Create(levels, null, EstimatorKind.Auto);
        double Cover(IEnumerable<Pair> some) => some.Average(pair =>
            estimator.Interval(pair.Estimate, 0.95) is var (lower, upper) && lower <= pair.Exact && pair.Exact <= upper
                ? 1
                : 0);
        Assert.InRange(Cover(pairs), 0.95, 1);
        Assert.InRange(Cover(AllPairs(levels, copies, Stored).Where(pair => pair.Query == pair.Row)), 0.92, 1);
        Assert.InRange(estimator.StandardError(0.5), 0, 4 * Math.Sqrt(pairs.Average(pair => pair.SquaredError)));
    }

    [Fact]
    public void BitsGoWhereTheVarianceIs()
    {
        // Each further bit takes about three quarters of the error, so these are 3, 2, 2, 1 and 0 bits' worth.
        LevelRun[] runs = new LevelBudget(4, LloydMax.Levels).Spend([16, 5, 4, 1.2f, 0.1f]);
        Assert.Equal([(3, 1), (2, 2), (1, 1)], runs.Select(run => (run.Bits, run.Count)));
        Assert.Equal([-1.510, -0.453, 0.453, 1.510],
            runs[1].Levels.Select(level => Math.Round(level / Math.Sqrt(4.5 / 26.2), 3)));
    }

    [Theory]
    [InlineData(12)]
    [InlineData(40)]
    [InlineData(512)]
    public void InLevelsARowScoresOneAgainstItself(int bytes)
    {
        var sketcher = new Sketcher(TestRows.FitToBytes(bytes, Training[..300]), Coding.Mixed);
        Assert.Equal(Math.Min(bytes, Dimension + LevelCode.HeaderBytes), sketcher.ByteCount);
        foreach (VectorBatch rows in new[] { Queries, TestRows.Dense(60, Dimension), TestRows.Unit(Training[..60]) })
        {
            Assert.All(AllPairs(sketcher, rows, rows).Where(pair => pair.Query == pair.Row), pair =>
                Assert.Equal(1, pair.Estimate));
        }
    }

    [Fact]
    public void LevelsDependOnNeitherThreadsNorOrder() => Assert.Equal(
        TestRows.FitToBytes(16, Training[..300], threads: 1).Fingerprint,
        TestRows.FitToBytes(16, [.. Training[..300].AsEnumerable().Reverse()], threads: 3).Fingerprint);

    [Theory]
    [InlineData(1)]
    [InlineData(40)]
    public void RowsThatAllPointOneWayStillGetLevels(int dimension)
    {
        double[][] rows =
            [.. Enumerable.Range(1, 30).Select(scale => Enumerable.Repeat((double)scale, dimension).ToArray())];
        var sketcher = new Sketcher(Matrix.FromBytes(TestRows.FitToBytes(8, rows).ToBytes(), "test"), Coding.Mixed);
        Assert.All(AllPairs(sketcher, TestRows.Unit(rows[..2]), TestRows.Unit(rows[..2])), pair =>
            Assert.Equal(1, pair.Estimate));
    }

    [Fact]
    public void WideRowsAreNarrowedAndKeepTheirCosines()
    {
        double[][] wide = TestRows.Clustered(40, 5000);
        var sketcher = new Sketcher(Matrix.FromBytes(TestRows.FitToBytes(8, wide).ToBytes(), "test"), Coding.Mixed);
        VectorBatch rows = TestRows.Unit(wide[..30]);

        Assert.InRange(Math.Sqrt(AllPairs(sketcher, rows, rows).Average(pair => pair.SquaredError)), 0, 0.04);
        Assert.Equal(sketcher.Sketch(TestRows.Dense(3, 5000), Work),
            sketcher.Sketch(TestRows.SparseTwin(TestRows.Dense(3, 5000)), Work));
    }

    private static Pair[] AllPairs(Sketcher sketcher, VectorBatch queries, VectorBatch stored)
    {
        int k = sketcher.Matrix.ProjectionCount;
        byte[][] codes = [.. sketcher.Sketch(stored, Work).Chunk(sketcher.ByteCount)];
        float[] y = sketcher.Matrix.Project(queries, Work);
        var estimator = Estimator.Create(sketcher, null, EstimatorKind.Auto);
        return [.. Enumerable.Range(0, queries.Count).SelectMany(query =>
        {
            QueryScorer scorer = estimator.ForQuery(queries, query, y.AsSpan(query * k, k));
            return codes.Select((code, row) => new Pair(query, row, queries.Cosine(query, stored, row), scorer.Estimate(code)));
        })];
    }

    private static double Recall(Pair[] pairs) => pairs.Chunk(Stored.Count).Average(query =>
        query.OrderByDescending(pair => pair.Exact).Take(10).Intersect(query.OrderByDescending(pair => pair.Estimate).Take(10)).Count() / 10.0);

    private sealed record Pair(int Query, int Row, double Exact, double Estimate)
    {
        public double SquaredError => (Estimate - Exact) * (Estimate - Exact);
    }
}
