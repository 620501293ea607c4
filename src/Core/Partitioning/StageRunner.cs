using System.Diagnostics;
using SignFull.Core.Common;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Stages;
using static System.FormattableString;

namespace SignFull.Core.Partitioning;

/// <summary>Runs one task: every part of a stage whose number, modulo the task count, is the task's index.</summary>
internal static class StageRunner
{
    private const int NoticeSection = 0;
    private const long CollectAbove = 128 << 20;

    /// <summary>The stages whose output a stage reads.</summary>
    public static Stage[] InputsOf(Stage stage) => stage switch
    {
        Stage.Read => [],
        Stage.Fit => [Stage.Read],
        Stage.Sketch => [Stage.Read, Stage.Fit],
        Stage.Threshold => [Stage.Read, Stage.Fit, Stage.Sketch],
        Stage.Band => [Stage.Fit, Stage.Sketch, Stage.Threshold],
        Stage.Propose => [Stage.Read, Stage.Fit, Stage.Threshold, Stage.Band],
        Stage.Gather => [Stage.Read, Stage.Fit, Stage.Propose],
        Stage.Confirm => [Stage.Read, Stage.Fit, Stage.Threshold, Stage.Gather],
        Stage.Group => [Stage.Read, Stage.Fit, Stage.Threshold, Stage.Confirm],
        _ => [Stage.Read, Stage.Fit, Stage.Group],
    };

    public static void Run(WorkFolder folder, Stage stage, int taskIndex, int taskCount, Work work)
    {
        folder.CheckModule();
        int[] parts = [.. Enumerable.Range(0, folder.PartCount(stage)).Where(part => part % taskCount == taskIndex && StageStatus.Inspect(folder, stage, part, work) is null)];

        // Earlier stages were complete when the one before ran, and each of their parts is checked again as it is opened.
        if (parts.Length > 0 && stage != Stage.Read && StageStatus.Of(folder, stage - 1, work).Missing is [_, ..] missing)
        {
            throw folder.Incomplete(stage - 1, missing);
        }

        foreach (int part in parts)
        {
            // Left to itself the collector would hold the last partition while the next is loaded.
            if (GC.GetTotalMemory(forceFullCollection: false) > CollectAbove)
            {
                GC.Collect();
            }

            RunPart(folder, stage, part, work);
        }
    }

    /// <summary>The warnings and bad rows that the finished parts of a stage met.</summary>
    public static IEnumerable<Notice> Notices(WorkFolder folder, Stage stage, Work work) =>
        folder.Sections(stage, NoticeSection, work).SelectMany(section => section.ReadAll(reader => new Notice(reader.ReadString(), reader.ReadString())));

    private static void RunPart(WorkFolder folder, Stage stage, int index, Work work)
    {
        string title = Invariant($"{stage}, part {index + 1} of {folder.PartCount(stage)}");
        work.Progress(title, index, folder.PartCount(stage));
        (long started, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);

        // Write reads the input a second time, and has nothing new to say of it.
        var relay = new Relay(work, title + ": ") { PassesWarnings = stage != Stage.Write, PassesErrors = stage != Stage.Write };
        using PartWriter output = folder.Create(stage, index);
        Action<StagePart> run = stage switch
        {
            Stage.Read => ReadStage.Run,
            Stage.Fit => FitStage.Run,
            Stage.Sketch => SketchStage.Run,
            Stage.Threshold => ThresholdStage.Run,
            Stage.Band => BandStage.Run,
            Stage.Propose => ProposeStage.Run,
            Stage.Gather => GatherStage.Run,
            Stage.Confirm => ConfirmStage.Run,
            Stage.Group => GroupStage.Run,
            _ => WriteStage.Run,
        };
        run(new(folder, index, output, new Work(relay, work.Token) { Threads = work.Threads }));

        foreach (Notice notice in relay.Notices)
        {
            output[NoticeSection].Write(notice.ErrorId);
            output[NoticeSection].Write(notice.Message);
        }

        using var process = Process.GetCurrentProcess();
        output.Commit(new(Stopwatch.GetElapsedTime(started).TotalSeconds, (Environment.CpuUsage.TotalTime - used).TotalSeconds, process.PeakWorkingSet64));
    }
}
