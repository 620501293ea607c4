using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Partitioning.Fields;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Turns the confirmed pairs into groups and keepers, and tells each input file of its rows.</summary>
internal static class GroupStage
{
    /// <summary>The first of a section for each input file, with its <see cref="Verdict"/>s in order.</summary>
    public const int Verdicts = Outcome + 1;

    // The tally, and then the summary.
    private const int Outcome = StagePart.FirstSection;

    public static void Run(StagePart part)
    {
        WorkFolder folder = part.Folder;
        var paired = new PairedRows(folder, part.Work);
        PairJudge judge = ThresholdStage.ReadJudge(folder);
        Groups groups = judge is FieldJudge byFields
            ? new FieldGrouping(part, paired).Group(byFields)
            : new CosineGrouping(part, paired).Group(judge);

        Tally tally = WriteVerdicts(part, paired, groups);
        ColumnUse[] columns = judge is FieldJudge { Model: var model } ? ColumnUse.Of(model) : ColumnUse.Of(folder.Layout);
        part.Output[Outcome].WriteStruct(tally);
        part.Output[Outcome].Write(Summaries.OfGroups(tally.RowCount, tally.DuplicateCount, tally.GroupCount, columns));
    }

    /// <summary>Null until the stage has run.</summary>
    public static (Tally Tally, string Summary)? ReadOutcome(WorkFolder folder)
    {
        using PartFile? file = folder.TryOpen(Stage.Group, 0);
        if (file?.Section(Outcome) is not { } section)
        {
            return null;
        }

        // Format 1 has no summary.
        Tally tally = section.ReadStruct<Tally>();
        return (tally, section.HasMore()
            ? section.ReadString()
            : Summaries.OfGroups(tally.RowCount, tally.DuplicateCount, tally.GroupCount, ColumnUse.Of(folder.Layout)));
    }

    private static Tally WriteVerdicts(StagePart part, PairedRows paired, Groups groups)
    {
        RowRanges ranges = FitStage.ReadRanges(part.Folder);
        int[] keepers = groups.Keeper;
        bool[] hasDuplicates = new bool[keepers.Length];
        for (int row = 0; row < keepers.Length; row++)
        {
            hasDuplicates[keepers[row]] |= groups.IsDuplicate(row);
        }

        Dictionary<int, string> ids = paired.IdsWhere((row, _) => hasDuplicates[row]);
        long grouped = 0;
        for (int row = 0, file = 0; row < keepers.Length; row++)
        {
            part.Work.Progress("Writing groups", row, keepers.Length);
            while (paired.Numbers[row] >= ranges.OfFile(file).End)
            {
                part.Output.Close(Verdicts + file++);
            }

            if (ids.TryGetValue(keepers[row], out string? id))
            {
                new Verdict(paired.Numbers[row], groups.IsDuplicate(row), groups.Similarity[row], id, groups.Probability?[row])
                    .Write(part.Output[Verdicts + file]);
                grouped++;
            }
        }

        return new(ThresholdStage.ReadThreshold(part.Folder), ranges.RowCount, grouped - ids.Count, ids.Count);
    }
}
