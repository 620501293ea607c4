using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Chooses keepers from the confirmed pairs alone.</summary>
internal static class GroupStage
{
    /// <summary>The first of a section for each input file, with its <see cref="Verdict"/>s in order.</summary>
    public const int Verdicts = Summary + 1;

    private const int Summary = StagePart.FirstSection;

    public static void Run(StagePart part)
    {
        RowRanges ranges = FitStage.ReadRanges(part.Folder);
        double threshold = ThresholdStage.ReadPlan(part.Folder).Threshold;
        var paired = new PairedRows(part.Folder, part.Work);
        Neighbor[] keepers = Choose(part, paired, threshold);

        bool[] hasDuplicates = new bool[keepers.Length];
        for (int row = 0; row < keepers.Length; row++)
        {
            hasDuplicates[keepers[row].Row] |= keepers[row].Row != row;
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

            if (ids.TryGetValue(keepers[row].Row, out string? id))
            {
                new Verdict(paired.Numbers[row], keepers[row].Row != row, keepers[row].Similarity, id).Write(part.Output[Verdicts + file]);
                grouped++;
            }
        }

        part.Output[Summary].WriteStruct(new Tally(threshold, ranges.RowCount, grouped - ids.Count, ids.Count));
    }

    /// <summary>Null until the stage has run.</summary>
    public static Tally? ReadTally(WorkFolder folder)
    {
        using PartFile? file = folder.TryOpen(Stage.Group, 0);
        return file?.Section(Summary).ReadStruct<Tally>();
    }

    private static Neighbor[] Choose(StagePart part, PairedRows paired, double threshold)
    {
        int count = paired.Numbers.Length;
        int[] places = [.. Enumerable.Range(0, count)], repeats = new int[count];
        bool[] isRepeat = new bool[count];
        foreach (Pair pair in paired.ReadPairs(ConfirmStage.Repeats))
        {
            isRepeat[pair.Row] = true;
            repeats[pair.EarlierRow]++;
        }

        SearchSettings settings = part.Folder.Settings;
        PairExceptions exceptions = settings.ToExceptions();
        var graph = new NeighborGraph(count, [.. paired.ReadPairs(ConfirmStage.Pairs).Chunk(1 << 16)]);
        var chooser = new KeeperChooser(graph, new CosineJudge(threshold), settings.Keep, part.Work)
        {
            Named = settings.Exception.Count > 0 ? paired.IdsWhere((_, id) => exceptions.Names(id)) : [],
            Exceptions = exceptions,
            RanksByCountAbove = 2 * CandidateLists.Capacity,
        };

        // Under -Keep Last it is the last of some repeats that stands for them, so each row is its own last.
        Neighbor[] keepers = chooser.Choose(Array.FindAll(places, row => !isRepeat[row]), repeats, last: places);
        foreach (Pair pair in paired.ReadPairs(ConfirmStage.Repeats))
        {
            keepers[pair.Row] = keepers[pair.EarlierRow];
        }

        return keepers;
    }
}
