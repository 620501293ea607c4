using SignFull.Core.Partitioning.Slurm;

namespace SignFull.Core.Tests.Partitioning;

public sealed class SlurmPollingTests
{
    [Fact]
    public void TheControllerIsAskedSeldomButBeforeItForgetsATask()
    {
        List<TimeSpan> waits = [];
        for (TimeSpan followed = default; followed < TimeSpan.FromHours(1); followed += waits[^1])
        {
            waits.Add(SlurmEngine.PollInterval(followed));
        }

        Assert.InRange(waits.Count, 30, 80);
        Assert.All(waits, wait => Assert.InRange(wait.TotalSeconds, 3, 150));
    }
}
