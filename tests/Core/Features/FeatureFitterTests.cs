using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;
using static SignFull.Core.Tests.Features.Maps;

namespace SignFull.Core.Tests.Features;

public class FeatureFitterTests
{
    private static readonly RowBatch s_people = Text("Ann Lee|Leeds", "Anne Lee|Leeds", "Bo Chan|York");

    // Short rows reach the sample's row limit, and padded ones its byte limit.
    [Theory]
    [InlineData(60_000, 0)]
    [InlineData(400, 30_000)]
    public void OrderRepeatsAndShardsDoNotChangeTheFit(int count, int padding)
    {
        var random = new Random(count);
        string[] lines = [.. Enumerable.Range(0, count).Select(row => $"{row}{new string(' ', padding + random.Next(padding / 2))}")];
        FeatureMap whole = Fit(Text(lines));
        Assert.InRange(whole.FittedRows, count / 3, Math.Min(count - 1, RowSample.MaxRows));

        random.Shuffle(lines);
        var merger = new FeatureFitter(new(), new Work());
        foreach (string[] shard in new[] { lines[..(count / 10)], lines[(count / 20)..] })
        {
            var fitter = new FeatureFitter(new(), new Work());
            fitter.Add(Text(shard));
            merger.AddSample(Reader(Bytes(fitter.WriteSample)));
        }

        Assert.Equal(Bytes(whole.Write), Bytes(merger.Finish().Write));
    }

    // Where most rows are repeats, those with the least hashes are too few to fill the sample.
    [Theory]
    [InlineData(70_000)]
    [InlineData(20_000)]
    public void ATableGivesTheSampleThatItsBatchesDo(int distinct)
    {
        var table = new RowTable();
        var byBatch = new FeatureFitter(new(), new Work());
        foreach (string[] lines in Enumerable.Range(0, 70_000).Select(row => $"{row % distinct}").Chunk(4096))
        {
            table.Add(Text(lines));
            byBatch.Add(table.Batches[^1]);
        }

        var byTable = new FeatureFitter(new(), new Work());
        byTable.Add(table);
        Assert.Equal(Bytes(byBatch.WriteSample), Bytes(byTable.WriteSample));
    }

    [Fact]
    public void TheSavedWeightsStaySmall()
    {
        var random = new Random(3);
        string Line() => string.Concat(Enumerable.Range(0, 400).Select(_ => (char)random.Next(0x4E00, 0x9000)));
        Assert.InRange(Bytes(Fit(Text(Enumerable.Range(0, 500).Select(_ => Line()).SelectMany(line => new[] { line, line + "!" }))).Write).Length, 1, 700_000);
    }

    [Fact]
    public void WordsThatTheFitNeverSawStillCount()
    {
        FeatureMap map = Fit(s_people);
        Assert.InRange(Similarity(map, "Quentin Zappa|Leeds", "Quentin Zapa|Hull"), 0.55, 1);
        Assert.InRange(Similarity(map, "Quentin Zappa|Leeds", "Mirko Juric|Leeds"), 0, 0.35);
    }

    [Fact]
    public void ASavedMapGivesTheSameVectors()
    {
        RowBatch points = RowBatch.FromVectors([[1, 5], [2, 9], [4, 1]], columns: ["x", "y\uD800"]);
        foreach ((RowBatch rows, FitOptions options) in new[] { (s_people, Weighted("C2", 0.5)), (points, Weighted("X", 2) with { Standardize = true }) })
        {
            FeatureMap map = Fit(rows, options), copy = FeatureMap.Read(Reader(Bytes(map.Write)));
            Assert.Null(map.Difference(copy));
            Assert.Null(copy.Difference(options));
            Assert.Equal(map.Apply(rows).Buffer.Span, copy.Apply(rows).Buffer.Span);
        }
    }

    [Fact]
    public void DamageIsRefusedOrChangesTheMap()
    {
        FeatureMap map = Fit(s_people, Weighted("C2", 0.5));
        byte[] saved = Bytes(map.Write);
        for (int at = 1; at < saved.Length; at++)
        {
            Assert.True(Record.Exception(() => FeatureMap.Read(Reader(saved[..at]))) is EndOfStreamException or InvalidDataException);
            byte[] damaged = [.. saved];
            damaged[at] ^= 0xFF;
            string? difference = null;
            Exception? error = Record.Exception(() => difference = map.Difference(FeatureMap.Read(Reader(damaged))));
            Assert.True(error is EndOfStreamException or InvalidDataException || difference is not null || Bytes(FeatureMap.Read(Reader(damaged)).Write).SequenceEqual(saved));
        }

        saved[0] = 3;
        Assert.Equal(ErrorId.NewerFormat, Assert.Throws<SignFullException>(() => FeatureMap.Read(Reader(saved))).Id);
    }

    [Fact]
    public void ADifferenceIsNamed()
    {
        RowBatch points = RowBatch.FromVectors([[1, 5], [2, 9]]);
        Assert.Equal("Dimension", FeatureMap.Unfitted(3).Difference(FeatureMap.Unfitted()));
        Assert.Equal("As", Fit(s_people).Difference(Fit(points)));
        Assert.Equal("Property", Fit(s_people).Difference(Fit(Text("Ann Lee"))));
        Assert.Equal("Weight", Fit(s_people).Difference(Fit(s_people, Weighted("C1", 2))));
        Assert.Equal("Weight", Fit(s_people).Difference(Weighted("C1", 2)));
        Assert.Equal("Standardize", Fit(points).Difference(Fit(points, new() { Standardize = true })));
        Assert.Equal("fitted rows", Fit(s_people).Difference(Fit(Text("Ann Lee|Leeds"))));
        Assert.Equal("fitted rows", Fit(s_people).Difference(FeatureMap.Unfitted()));
        Assert.Null(Fit(s_people).Difference(Fit(s_people, Weighted("C2", 1))));
    }

    [Theory]
    [InlineData("C2", 1)]
    [InlineData("C1", -1)]
    [InlineData("C1", 0)]
    [InlineData("C1", double.NaN)]
    [InlineData("C1", 1e300)]
    public void RefusesABadWeight(string column, double weight) =>
        Assert.Equal(ErrorId.InvalidWeight, Assert.Throws<SignFullException>(() => Fit(Text("only one column"), Weighted(column, weight))).Id);

    [Fact]
    public void RefusesToTreatTextAsNumbers()
    {
        Assert.Equal(ErrorId.ConflictingParameters, Assert.Throws<SignFullException>(() => Fit(s_people, new() { Standardize = true })).Id);
        Assert.Equal(ErrorId.RowKindMismatch, Assert.Throws<SignFullException>(() => FeatureMap.Unfitted(2).Apply(s_people)).Id);
    }
}
