using SignFull.Core.Common;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Stages;

namespace SignFull.Core.Partitioning;

/// <param name="Bytes">On disk.</param>
internal readonly record struct FinishedPart(PartCost Cost, long Bytes);

/// <summary>How far a stage has come.</summary>
internal sealed record StageStatus(Stage Stage, IReadOnlyList<FinishedPart> Finished, int[] Missing)
{
    public static StageStatus Of(WorkFolder folder, Stage stage, Work work)
    {
        FinishedPart?[] parts = [.. Enumerable.Range(0, folder.PartCount(stage)).Select(part => Inspect(folder, stage, part, work))];
        return new(stage, [.. parts.OfType<FinishedPart>()], [.. Enumerable.Range(0, parts.Length).Where(part => parts[part] is null)]);
    }

    /// <summary>Null for a part that has yet to be made.</summary>
    public static FinishedPart? Inspect(WorkFolder folder, Stage stage, int part, Work work)
    {
        work.Token.ThrowIfCancellationRequested();
        using PartFile? file = folder.TryOpen(stage, part);
        long? beside = file is null ? null : stage == Stage.Write ? WriteStage.IntactLength(file, folder.ResultPath(part)) : 0;
        return beside is { } bytes ? new(file!.Cost, file.Length + bytes) : null;
    }

    /// <summary>The unfinished stages that the results still depend on, in the order to run them.</summary>
    public static List<StageStatus> Remaining(WorkFolder folder, Work work)
    {
        HashSet<Stage> needed = [Stage.Write];
        List<StageStatus> remaining = [];
        for (Stage stage = Stage.Write; stage >= Stage.Read; stage--)
        {
            if (needed.Contains(stage) && Of(folder, stage, work) is { Missing.Length: > 0 } status)
            {
                remaining.Insert(0, status);
                needed.UnionWith(StageRunner.InputsOf(stage));
            }
        }

        return remaining;
    }
}
