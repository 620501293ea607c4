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

    /// <summary>The section after those, with the names of the columns of merged records.</summary>
    public static int MergedColumns(WorkFolder folder) => Verdicts + folder.PartCount(Stage.Write);

    public static void Run(StagePart part)
    {
        WorkFolder folder = part.Folder;
        var paired = new PairedRows(folder, part.Work);
        PairJudge judge = ThresholdStage.ReadJudge(folder);
        var whole = new WholeRows(part, paired.Numbers);
        DedupOptions options = folder.Options with { Examples = WholeRows.Examples(part) };
        options = options.Over(whole.Table, part.Work);
        Groups groups = judge is FieldJudge byFields
            ? new FieldGrouping(part, paired, whole, options).Group(byFields)
            : new CosineGrouping(part, paired, whole, options).Group(judge);

        MatchModel? model = (judge as FieldJudge)?.Model;
        MergedRecords? merged = folder.Merges ? new(part, whole, groups, options, model) : null;
        Array.ForEach(merged?.Columns ?? [], name => part.Output[MergedColumns(folder)].Write(name));
        Tally tally = WriteVerdicts(part, paired, groups, merged);
        ColumnUse[] columns = model is null ? ColumnUse.Of(folder.Layout) : ColumnUse.Of(model);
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
        string summary = section.HasMore()
            ? section.ReadString()
            : Summaries.OfGroups(tally.RowCount, tally.DuplicateCount, tally.GroupCount, ColumnUse.Of(folder.Layout));
        return (tally, summary);
    }

    private static Tally WriteVerdicts(StagePart part, PairedRows paired, Groups groups, MergedRecords? merged)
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
                var verdict = new Verdict(paired.Numbers[row], groups.IsDuplicate(row), groups.Similarity[row], id)
                {
                    Probability = groups.Probability?[row],
                    Merged = merged?.Of(row),
                };
                verdict.Write(part.Output[Verdicts + file]);
                grouped++;
            }
        }

        return new(ThresholdStage.ReadThreshold(part.Folder), ranges.RowCount, grouped - ids.Count, ids.Count);
    }
}
