using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Partitioning;
using SignFull.Core.Projections;
using SignFull.Core.Tests.Matching;

namespace SignFull.Core.Tests.Partitioning;

public sealed class PartitionedSearchTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("Typical")]
    [InlineData("First")]
    [InlineData("Last")]
    public void KeepersAreThoseOfOneMachine(string keep)
    {
        string[] lines = Scratch.Lines(SampleRows.Text(families: 100, size: 4, seed: 1).Table);
        WorkFolder folder = _scratch.Run(_scratch.Input([.. lines, .. lines[..60], .. lines[..20]], 3) with { Threshold = 0.6, Recall = 0.9999, Keep = Enum.Parse<KeepRule>(keep) });

        Assert.Equal(Scratch.Alone(folder).Group().Keeper, Scratch.Keepers(folder));
        Assert.InRange(Scratch.Tally(folder).DuplicateCount, 150, 380);
    }

    [Fact]
    public void ResultsDoNotDependOnFilesPartitionsTasksOrThreads()
    {
        // With so low a recall many pairs are missed, and they must be the same ones.
        string[] lines = Scratch.Lines(SampleRows.Text(families: 400, size: 3, seed: 2).Table);
        WorkFolder one = _scratch.Run(_scratch.Input(lines, 1) with { Recall = 0.3, PartitionCount = 1 }, threads: 1);
        WorkFolder many = _scratch.Run(_scratch.Input(lines, 5) with { Recall = 0.3, PartitionCount = 7 }, taskCount: 3);

        Assert.Equal(Scratch.Tally(one), Scratch.Tally(many));
        Assert.Equal(Scratch.Keepers(one), Scratch.Keepers(many));
        Assert.NotEqual(Scratch.Alone(one).Group().Keeper, Scratch.Keepers(one));
    }

    [Fact]
    public void TheChosenThresholdIsThatOfOneMachine()
    {
        WorkFolder folder =
            _scratch.Run(_scratch.Input(Scratch.Lines(SampleRows.Text(families: 1300, size: 2, seed: 3).Table), 2));
        Assert.Equal(Scratch.Alone(folder).Threshold, Scratch.Tally(folder).Threshold);
    }

    [Fact]
    public void VectorPairsAreFound()
    {
        WorkFolder folder = _scratch.Run(_scratch.Input(Scratch.Lines(SampleRows.Vectors(families: 300, size: 3, noise: 0.4, seed: 4).Table), 2));
        HashSet<(long, long)> exact = [.. Scratch.Alone(folder).Pairs().Select(pair => ((long)pair.Row, (long)pair.EarlierRow))];
        HashSet<(long, long)> found = [.. Scratch.Pairs(folder).Select(pair => (pair.Row, pair.Partner))];

        Assert.Subset(exact, found);
        Assert.InRange(found.Count, Math.Max(0.99 * exact.Count, 200), 800);
    }

    [Theory]
    [InlineData("Typical")]
    [InlineData("Last")]
    public void ACrowdIsOneGroupWithoutAllItsPairs(string keep)
    {
        const int Size = 1200;
        var random = new Random(5);
        string line = random.GetString("abcdefghijklmnopqrstuvwxyz   ", 120);
        string[] others = [.. Enumerable.Range(0, 300).Select(_ => "x" + random.GetString("abcdefghijklmnopqrstuvwxyz   ", 40))];
        string[] crowd = [.. Enumerable.Range(0, Size).Select(_ => $"x{line} {random.GetString("abcdefghijklmnopqrstuvwxyz", 4)}")];

        // Weights fitted on the crowd would discount all that it shares.
        byte[] matrix = Matrix.Gaussian(64, 1, FeatureMap.Unfitted()).ToBytes();
        WorkFolder folder = _scratch.Run(_scratch.Input([.. others, .. crowd, .. Enumerable.Repeat(crowd[7], Size)], 4) with { Threshold = 0.8, Keep = Enum.Parse<KeepRule>(keep), Matrix = matrix });

        Assert.Single(Scratch.Keepers(folder)[others.Length..].Distinct());
        Assert.InRange(Scratch.Pairs(folder).Count, Size, 64 * Size);
    }
}
