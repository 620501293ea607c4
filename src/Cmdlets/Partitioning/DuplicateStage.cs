using SignFull.Core.Partitioning;

namespace SignFull;

/// <summary>How far one stage of a search has come, and what its finished parts cost.</summary>
public sealed class DuplicateStage
{
    internal DuplicateStage(string workFolder, StageStatus status)
    {
        (WorkFolder, Stage, DoneCount, MissingParts) = (workFolder, status.Stage.ToString(), status.Finished.Count, status.Missing);
        foreach (FinishedPart part in status.Finished)
        {
            CpuTime += TimeSpan.FromSeconds(part.Cost.ProcessorSeconds);
            LongestPart = TimeSpan.FromSeconds(Math.Max(LongestPart.TotalSeconds, part.Cost.Seconds));
            PeakMemory = Math.Max(PeakMemory, part.Cost.PeakMemory);
            FileBytes += part.Bytes;
        }
    }

    public string WorkFolder { get; }

    public string Stage { get; }

    /// <summary>The most tasks that the stage can keep busy.</summary>
    public int PartCount => DoneCount + MissingParts.Length;

    public int DoneCount { get; }

    /// <summary>From 0.</summary>
    public int[] MissingParts { get; }

    public bool IsComplete => MissingParts.Length == 0;

    /// <summary>Of the processes that made the parts, while they did.</summary>
    public TimeSpan CpuTime { get; }

    public TimeSpan LongestPart { get; }

    /// <summary>The most bytes that any of those processes had held.</summary>
    public long PeakMemory { get; }

    /// <summary>On disk.</summary>
    public long FileBytes { get; }
}
