using SignFull.Core.Common;

namespace SignFull.Core.Tests.Common;

public class WorkTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void RunsEachItemOnce(int threads)
    {
        int[] runs = new int[1000];
        new Work { Threads = threads }.For(runs.Length, item => Interlocked.Increment(ref runs[item]));
        Assert.All(runs, count => Assert.Equal(1, count));
    }

    [Fact]
    public void AFailureKeepsItsType() =>
        Assert.Throws<FormatException>(() => new Work { Threads = 4 }.For(100, _ => throw new FormatException()));

    [Fact]
    public void AStopEndsTheLoop()
    {
        using var stop = new CancellationTokenSource();
        int runs = 0;
        Assert.Throws<OperationCanceledException>(() => new Work(token: stop.Token) { Threads = 1 }.For(100, _ =>
        {
            runs++;
            stop.Cancel();
        }));
        Assert.Equal(1, runs);
    }
}
