using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Tests.Search.Bands;

public class BandTests
{
    [Fact]
    public void MinHashesAreTheSameOnEveryInstructionSet()
    {
        var random = new Random(1);
        foreach (int length in new[] { 0, 1, 2, 127, 128, 129, 300 })
        {
            uint[] features = [.. Enumerable.Range(0, length).Select(_ => (uint)random.Next())];
            float[] weights = [.. features.Select(_ => random.NextSingle() + 0.01f)];
            Assert.All(InstructionSets.Runnable, set => Assert.Equal(Symbols(features, weights, InstructionSet.Scalar), Symbols(features, weights, set)));
        }
    }

    [Theory]
    [InlineData(20)]
    [InlineData(36)]
    [InlineData(54)]
    public void MinHashesAgreeAsOftenAsThePlanAssumes(int shared)
    {
        float[] weights = [.. Enumerable.Repeat(1 / MathF.Sqrt(60), 60)];
        double agreeing = Enumerable.Range(0, 100).Average(trial =>
        {
            byte[] Run(int from) => Symbols([.. Enumerable.Range((1000 * trial) + from, 60).Select(feature => (uint)feature)], weights, InstructionSets.Best);
            return Run(0).Zip(Run(60 - shared)).Count(pair => pair.First == pair.Second) / 256.0;
        });
        Assert.Equal(MinHash.Agreement(shared / 60.0), agreeing, 0.015);
    }

    [Fact]
    public void EachRowKeepsItsOwnSymbolsAndItsKeyIsThatOfAPlainLoop()
    {
        const int Count = 150, First = 3;
        var random = new Random(2);
        uint[] features = [.. Enumerable.Range(0, 4 * Count).Select(_ => (uint)random.Next())];
        float[] weights = [.. features.Select(_ => random.NextSingle() + 0.01f)];
        var symbols = new BandSymbols(RowKind.Text, First + Count);
        symbols.Set(First, VectorBatch.Sparse(Count, [.. Enumerable.Range(0, Count + 1).Select(row => 4 * row)], features, weights), []);

        byte[][] expected = [.. features.Chunk(4).Zip(weights.Chunk(4), (own, weight) => Symbols(own, weight, InstructionSet.Scalar))];
        Assert.All(expected.Index(), row =>
        {
            byte[] kept = new byte[MinHash.SymbolCount];
            symbols.CopyRow(First + row.Index, kept);
            Assert.Equal(row.Item, kept);
        });

        // Runs with gaps between them, and one out of order.
        int[] rows = [.. Enumerable.Range(First, Count).Where(row => row % 23 != 0), 10, 12, 11, 13, 14, 15, 16, 17];
        int[] band = [255, 0, 77];
        uint[] keys = new uint[rows.Length];
        symbols.Keys(band, rows, keys);
        Assert.Equal(
            rows.Select(row => band.Aggregate(0x2545F491u, (key, symbol) => uint.RotateLeft((key ^ expected[row - First][symbol]) * 0x9E3779B1, 13))),
            keys);
    }

    [Fact]
    public void SiftingKeepsARowThatLiesWithinAnotherAndDropsAFaintOne()
    {
        // Against the first row's 100 features: 36 of them (cosine 0.6), and 100 of which 30 are shared (0.3).
        uint[][] rows = [.. new[] { (0, 100), (0, 36), (70, 100) }.Select(run => Enumerable.Range(run.Item1, run.Item2).Select(feature => (uint)feature).ToArray())];
        var vectors = VectorBatch.Sparse(3, [0, 100, 136, 236], [.. rows.SelectMany(row => row)], [.. rows.SelectMany(row => row.Select(_ => 1 / MathF.Sqrt(row.Length)))]);
        var symbols = new BandSymbols(RowKind.Text, 3);
        symbols.Set(0, vectors, new SignCode[3]);

        List<ulong> pairs = [1UL << 32, 2UL << 32];
        symbols.DropUnlikely(pairs, 0.6, 0.01, new Work());
        Assert.Equal([1UL << 32], pairs);
    }

    [Fact]
    public void APlanFindsAPairAtTheThresholdAsOftenAsAsked()
    {
        var random = new Random(2);
        BandPlan plan = BandPlan.Options(RowKind.Text, 0.6, 0.9).Single(option => option.Width == 4);
        int[][] bands = [.. Enumerable.Range(0, plan.BandCount).Select(plan.Band)];
        double found = Enumerable.Range(0, 3000).Average(_ =>
        {
            bool[] agrees = [.. Enumerable.Range(0, 256).Select(_ => random.NextDouble() < MinHash.Agreement(0.6))];
            return bands.Any(band => band.All(symbol => agrees[symbol])) ? 1 : 0;
        });
        Assert.InRange(found, 0.91, 0.96);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.6)]
    [InlineData(0.99)]
    public void TheDistanceLimitIsTheBinomialQuantile(double threshold)
    {
        int limit = SignCode.MaxDistance(threshold, 0.01);
        var law = new MathNet.Numerics.Distributions.Binomial(Math.Acos(threshold) / Math.PI, SignCode.Bits);
        Assert.True(law.CumulativeDistribution(limit) >= 0.99 && law.CumulativeDistribution(limit - 1) < 0.99);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(20_000)]
    public void BucketsAreTheSetsOfEqualKeys(int count)
    {
        var random = new Random(count);
        uint[] keys = [.. Enumerable.Range(0, count).Select(_ => (uint)random.Next(count))];
        int[] rows = [.. Enumerable.Range(0, count)];
        var found = new List<string>();
        new Buckets().Visit(keys, rows, Buckets.Each(bucket => found.Add(string.Join(' ', bucket.ToArray().Order()))));
        Assert.Equal(rows.GroupBy(row => keys[row]).Where(group => group.Count() > 1).Select(group => string.Join(' ', group)).Order(), found.Order());
    }

    [Fact]
    public void AListKeepsItsBestPartnersAndSaysWhenItLostSome()
    {
        int[] partners = [.. Enumerable.Range(2, 200), .. Enumerable.Range(2, 200)];
        new Random(3).Shuffle(partners);
        var lists = new CandidateLists(202);
        foreach (int partner in partners)
        {
            lists.Add(0, partner, distance: partner);
            lists.Add(1, 2 + (partner % CandidateLists.Capacity), distance: 0);
        }

        Assert.Equal(Enumerable.Range(2, CandidateLists.Capacity), lists.ToPairs().Where(pair => (int)pair == 0).Select(pair => (int)(pair >> 32)));
        Assert.Equal([true, false], lists.Crowded[..2]);
    }

    private static byte[] Symbols(uint[] features, float[] weights, InstructionSet set)
    {
        byte[] symbols = new byte[MinHash.SymbolCount];
        MinHash.Compute(features, weights, symbols, set);
        return symbols;
    }
}
