using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search;
using static SignFull.Core.Tests.Search.SearchData;

namespace SignFull.Core.Tests.Search;

public class SketchSearchTests
{
    private static readonly SearchOptions[] Questions =
    [
        new() { Top = 1 }, new() { Top = 10 }, new() { Top = 5000 }, new() { Threshold = 0.6 }, new() { Threshold = 1 },
        new() { Threshold = -0.7, Top = 1200 }, new() { Top = 3, Threshold = 0.8 },
    ];

    [Theory]
    [InlineData(1, "Auto")]
    [InlineData(13, "Combined")]
    [InlineData(64, "Collision")]
    [InlineData(64, "Mle")]
    [InlineData(100, "Linear")]
    [InlineData(100, "Normalized")]
    [InlineData(256, "Auto")]
    [InlineData(256, "Combined")]
    [InlineData(1030, "Mismatch")]
    public void HitsAreThoseOfScoringEveryPair(int k, string kind) => AssertExact(Sketcher(k), Enum.Parse<EstimatorKind>(kind));

    [Theory]
    [InlineData("Full", null, "Normalized")]
    [InlineData("LloydMax", 1, "Linear")]
    [InlineData("LloydMax", 2, "Linear")]
    [InlineData("LloydMax", 2, "Mle")]
    [InlineData("LloydMax", 3, "Normalized")]
    [InlineData("LloydMax", 3, "Mle")]
    [InlineData("LloydMax", 4, "Normalized")]
    [InlineData("LloydMax", 5, "Linear")]
    [InlineData("LloydMax", 7, "Linear")]
    [InlineData("Uniform", null, "Mle")]
    [InlineData("UniformOffset", null, "Collision")]
    [InlineData("TwoBit", null, "Collision")]
    public void OtherCodingsAreSearchedExactlyToo(string coding, int? bits, string kind) =>
        AssertExact(
            Sketcher(43, Coding.Create(Enum.Parse<CodingKind>(coding), bits, null)), Enum.Parse<EstimatorKind>(kind));

    [Theory]
    [InlineData(1, 2, "Normalized")]
    [InlineData(2, 2, "Mle")]
    [InlineData(3, 1, "Mle")]
    public void SoAreTheyByCodedQueries(int bits, int queryBits, string kind) => AssertExact(
        Sketcher(64, Coding.Create(CodingKind.LloydMax, bits)), Enum.Parse<EstimatorKind>(kind),
        Coding.Create(CodingKind.LloydMax, queryBits));

    [Theory]
    [InlineData(2, "Linear")]
    [InlineData(3, "Normalized")]
    [InlineData(4, "Mle")]
    public void TablesSpareMostCodesOfSeveralBitsTheirScore(int bits, string kind)
    {
        var random = new Random(bits);
        SketchSet set = Set(
            Sketcher(64, Coding.Create(CodingKind.LloydMax, bits)), Batch(UnitRows(10_000, 24, random)));
        var estimator = Estimator.Create(set.Sketcher, null, Enum.Parse<EstimatorKind>(kind));
        var counted = new Counted(Scorers(set, estimator, Batch(UnitRows(1, 24, random)))[0]);

        new SketchSearch(set, estimator, new SearchOptions { Top = 5 })
            .Search(1, _ => new Query(counted), new Work { Threads = 1 });

        Assert.InRange(counted.Calls, 5, 700);
    }

    [Theory]
    [InlineData(16)]
    [InlineData(250)]
    public void TrainedSketchesAreSearchedExactly(int k)
    {
        var builder = new MatrixBuilder(MatrixKind.Trained, 1, new FitOptions(), new Work());
        builder.Add(RowBatch.FromVectors(UnitRows(400, 12, new Random(k)).Select(row => Array.ConvertAll(row, value => (double)value))));
        AssertExact(new Sketcher(builder.Finish(k, 0), Coding.Sign), EstimatorKind.Auto);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(9)]
    [InlineData(64)]
    public void SketchesInLevelsAreSearchedExactly(int bytes)
    {
        double[][] rows =
            [.. UnitRows(400, 12, new Random(bytes)).Select(row => Array.ConvertAll(row, value => (double)value))];
        AssertExact(new Sketcher(Projections.TestRows.FitToBytes(bytes, rows), Coding.Mixed), EstimatorKind.Auto);
    }

    [Fact]
    public void SketchesAreQueriesTooAndBlankQueriesFindNothing()
    {
        float[][] rows = UnitRows(1500, 6, new Random(3));
        SketchSet set = Set(Sketcher(96), Batch(rows));
        var estimator = Estimator.Create(set.Sketcher, Coding.Sign, EstimatorKind.Auto);
        var options = new SearchOptions { Top = 20 };
        var search = new SketchSearch(set, estimator, options);
        byte[] code = set.Sketcher.Sketch(Batch(rows[9]), new Work());

        Hit[] expected = Choose(ScoreAll(set, estimator.ForQuery(code)), options);
        Assert.Equal([[], expected], search.Search([[], code], new Work()));
        Assert.Equal([[], expected], search.Search(Batch(rows[0], new float[6], rows[9]), 1, 2, new Work()));
        Assert.Empty(new SketchSearch(new SketchSet(set.Sketcher), estimator, options).Search([code], new Work())[0]);
    }

    [Fact]
    public void ALoneQueryFindsTheSameAcrossSlabsAndTheGapsBetweenThem()
    {
        const int Bytes = 64, BlockBytes = Bytes * SketchSet.BlockRows;
        var random = new Random(6);
        var set = new SketchSet(Sketcher(8 * Bytes));
        byte[] Codes(int bytes) => random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(i => (byte)i)], bytes);
        set.Add(Codes((64 * BlockBytes) + (5 * Bytes)));
        set.Add(Codes((70 * BlockBytes) + Bytes));
        set.AddBlock(Codes(128 * Bytes), 100);
        set.Add(Codes((80 * BlockBytes) + (3 * Bytes)));
        VectorBatch query = Batch(UnitRows(1, 40, random));
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        Hit[] all = Choose(ScoreAll(set, Scorers(set, estimator, query)[0]), new SearchOptions { Top = 2001 });
        set.Exclude(all[0].Index);

        Assert.All([1, 3, 7], threads => Assert.Equal(all[1..], new SketchSearch(set, estimator, new() { Top = 2000 })
            .Search(query, 0, 1, new Work { Threads = threads })[0]));
    }

    [Fact]
    public void ThreadsThatSplitTheRowsFindWhatOneDoes()
    {
        var random = new Random(4);
        SketchSet set = Set(Sketcher(32), Batch(UnitRows(26_000, 4, random)));
        VectorBatch queries = Batch(UnitRows(2, 4, random));
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        var options = new SearchOptions { Top = 300 };

        Hit[][] expected = [.. Scorers(set, estimator, queries).Select(scorer => Choose(ScoreAll(set, scorer), options))];
        var search = new SketchSearch(set, estimator, options);

        Assert.All([3, 1],
            threads => Assert.Equal(expected, search.Search(queries, 0, 2, new Work { Threads = threads })));
    }

    [Theory]
    [InlineData(1024, 0.3, 0.9)]
    [InlineData(1024, 0.55, 0.99)]
    [InlineData(256, 0.8, 0.95)]
    public void EarlyDropsLoseNoMoreThanAllowedAndSpareMostScoring(int k, double cosine, double recall)
    {
        var random = new Random(k);
        float[][] rows = UnitRows(600, 256, random);
        SketchSet set = Set(Sketcher(k), Batch(rows));
        VectorBatch queries = Batch([.. rows.Select(row => Near(row, cosine, random))]);
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        float[] y = set.Sketcher.Matrix.Project(queries, new Work());

        // With a scorer that takes every row, the hits are just what the sieve let through.
        Hit[][] Search(InstructionSet instructions, int threads, int count) =>
            new SketchSearch(set, estimator, new SearchOptions { Threshold = cosine, Recall = recall }) { Instructions = instructions }
                .Search(count, i => new Query(new TakeAll(), y.AsMemory(i * k, k)), new Work { Threads = threads });
        Hit[][] hits = Search(InstructionSets.Best, 1, rows.Length);

        Assert.InRange(hits.Index().Count(query => query.Item.Any(hit => hit.Index == query.Index)), recall * rows.Length, rows.Length);
        Assert.InRange(hits.Sum(found => found.Length), 0, 0.02 * rows.Length * rows.Length);
        Assert.All(InstructionSets.Runnable, instructions => Assert.Equal(hits[..21], Search(instructions, 3, 21)));
    }

    [Fact]
    public void ManyEqualSketchesAreNotAllScoredByEveryQuery()
    {
        var random = new Random(6);
        float[] common = Unit(Normals(16, random));
        SketchSet set = Set(Sketcher(256), Batch([.. Enumerable.Repeat(common, 8000)]));
        set.Exclude(1);
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        Counted[] scorers = [.. Scorers(set, estimator, Batch([.. Enumerable.Range(0, 200).Select(_ => Near(common, 0.9, random))])).Select(scorer => new Counted(scorer))];

        Hit[][] hits = new SketchSearch(set, estimator, new SearchOptions { Top = 3 }).Search(scorers.Length, i => new Query(scorers[i]), new Work { Threads = 1 });

        Assert.All(hits, found => Assert.Equal([0, 2, 3], found.Select(hit => hit.Index)));
        Assert.InRange(scorers.Sum(scorer => scorer.Calls), 0, 0.1 * scorers.Length * set.Count);
    }

    [Fact]
    public void TheTablesLeaveFewRowsToScore()
    {
        var random = new Random(7);
        SketchSet set = Set(Sketcher(256), Batch(UnitRows(20_000, 32, random)));
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        var scorer = new Counted(Scorers(set, estimator, Batch(UnitRows(1, 32, random)))[0]);

        new SketchSearch(set, estimator, new SearchOptions { Top = 10 }).Search(1, _ => new Query(scorer), new Work { Threads = 1 });

        Assert.InRange(scorer.Calls, 10, 400);
    }

    [Fact]
    public void AStopEndsTheSearch()
    {
        SketchSet set = Set(Sketcher(64), Batch(UnitRows(100, 4, new Random(8))));
        var search = new SketchSearch(set, Estimator.Create(set.Sketcher, null, EstimatorKind.Auto), new SearchOptions());
        using var stop = new CancellationTokenSource();
        var scorer = new Counted(new TakeAll(), stop.Cancel);

        Assert.Throws<OperationCanceledException>(() => search.Search(1, _ => new Query(scorer), new Work(token: stop.Token)));
        Assert.Equal(1, scorer.Calls);
    }

    private static void AssertExact(Sketcher sketcher, EstimatorKind kind, Coding? queryCoding = null)
    {
        var random = new Random(sketcher.ByteCount);
        float[][] rows = UnitRows(1300, 12, random);
        rows[1200] = rows[700] = rows[3];
        SketchSet set = Set(sketcher, Batch(rows));
        set.Exclude(700);
        VectorBatch queries = Batch([rows[3], Near(rows[1250], 0.99, random), .. UnitRows(3, 12, random)]);
        var estimator = Estimator.Create(sketcher, queryCoding, kind);
        Hit[][] all = [.. Scorers(set, estimator, queries).Select(scorer => ScoreAll(set, scorer).Where(hit => hit.Index != 700).ToArray())];
        foreach (SearchOptions options in Questions)
        {
            Hit[][] expected = Array.ConvertAll(all, hits => Choose(hits, options));
            foreach (InstructionSet instructions in InstructionSets.Runnable)
            {
                var search = new SketchSearch(set, estimator, options) { Instructions = instructions };
                Hit[][] found = search.Search(queries, 0, queries.Count, new Work { Threads = 1 });
                Assert.Equal(expected[1], search.Search(queries, 1, 1, new Work { Threads = 1 })[0]);
                Assert.True(expected.Zip(found).All(pair => pair.First.SequenceEqual(pair.Second)), $"{instructions} differs for {options}.");
            }
        }
    }

    private sealed class TakeAll : QueryScorer
    {
        public override double Estimate(ReadOnlySpan<byte> code) => 1;
    }

    private sealed class Counted(QueryScorer scorer, Action? onCall = null) : QueryScorer
    {
        public int Calls { get; private set; }

        public override SignWeights? Signs => scorer.Signs;

        public override CellTest? TestFor(double floor, Lazy<SquaresRange> squares) => scorer.TestFor(floor, squares);

        public override double Estimate(ReadOnlySpan<byte> code)
        {
            Calls++;
            onCall?.Invoke();
            return scorer.Estimate(code);
        }
    }
}
