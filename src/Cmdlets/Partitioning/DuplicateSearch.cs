using SignFull.Core.Common;
using SignFull.Core.Partitioning;
using SignFull.Core.Partitioning.Stages;

namespace SignFull;

/// <summary>
/// A search in a work folder. The threshold, the counts and the summary are null until keepers have been chosen.
/// </summary>
public sealed class DuplicateSearch
{
    internal DuplicateSearch(WorkFolder folder, Work work)
    {
        (WorkFolder, PartitionCount) = (folder.Root, folder.PartitionCount);
        IsComplete = StageStatus.Of(folder, Stage.Write, work).Missing.Length == 0;
        ResultFiles = IsComplete ? [.. Enumerable.Range(0, folder.PartCount(Stage.Write)).Select(folder.ResultPath)] : [];
        MatchBy = $"{folder.Settings.MatchBy}";
        if (GroupStage.ReadOutcome(folder) is var (tally, summary))
        {
            Summary = summary;
            (Threshold, RowCount, DuplicateCount, GroupCount) = (tally.Threshold, tally.RowCount, tally.DuplicateCount, tally.GroupCount);
        }
    }

    public string WorkFolder { get; }

    public int PartitionCount { get; }

    public bool IsComplete { get; }

    /// <summary>Fields or Cosine.</summary>
    public string MatchBy { get; }

    /// <summary>By fields, the one that matching by cosine would choose.</summary>
    public double? Threshold { get; }

    public long? RowCount { get; }

    public long? DuplicateCount { get; }

    /// <summary>The keepers that have duplicates.</summary>
    public long? GroupCount { get; }

    /// <summary>The counts, and the columns that were compared and ignored, in a few lines for a person.</summary>
    public string? Summary { get; }

    /// <summary>One for each input file, in the same order; empty until the search is complete.</summary>
    public string[] ResultFiles { get; }
}
