using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>The Group stage by cosine. Unless decisions join some groups, it needs the pairs alone.</summary>
internal sealed class CosineGrouping(StagePart part, PairedRows paired)
{
    public Groups Group(PairJudge judge)
    {
        DedupOptions options = part.Folder.Options;
        if (options.Decisions.Count == 0)
        {
            return Choose(judge, options.Exceptions!);
        }

        var whole = new WholeRows(part, paired.Numbers);
        Array.ForEach(paired.Named, row => whole.Name(row.Row, row.Id));
        var decisions = new CosineDecisions(whole.Table, options, part.Work);
        return decisions.Join(Choose(judge, decisions.Exceptions!), LoadVectors());
    }

    private RowVectors LoadVectors()
    {
        const int BatchRows = 1024;
        var table = new RowTable();
        foreach (PackedRow[] rows in ReadStage.RowsAt(part, paired.Numbers).Chunk(BatchRows))
        {
            table.Add(PackedRow.Unpack(part.Folder, rows.Select(row => row.Content)));
        }

        return new(table, FitStage.ReadMatrix(part.Folder).Features);
    }

    private Groups Choose(PairJudge judge, PairExceptions exceptions)
    {
        int count = paired.Numbers.Length;
        int[] places = [.. Enumerable.Range(0, count)], repeats = new int[count], standIns = [.. places];
        foreach (Pair pair in paired.ReadPairs(ConfirmStage.Repeats))
        {
            standIns[pair.Row] = pair.EarlierRow;
            repeats[pair.EarlierRow]++;
        }

        var graph = new NeighborGraph(count, [.. paired.ReadPairs(ConfirmStage.Pairs).Chunk(1 << 16)]);
        var chooser = new KeeperChooser(graph, judge, part.Folder.Options.Keep, part.Work)
        {
            Named = exceptions.Pairs.Any() ? paired.IdsWhere((_, id) => exceptions.Names(id)) : [],
            Exceptions = exceptions,
            RanksByCountAbove = 2 * CandidateLists.Capacity,
        };

        // Under -Keep Last it is the last of some repeats that stands for them, so each row is its own last.
        Neighbor[] keepers = chooser.Choose(Array.FindAll(places, row => standIns[row] == row), repeats, last: places);
        var groups = new Groups(count);
        foreach (int row in places)
        {
            (groups.Keeper[row], groups.Similarity[row], _) = keepers[standIns[row]];
        }

        return groups;
    }
}
