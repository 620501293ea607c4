using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>The Group stage by cosine. Unless decisions or rules ask for the rows, it needs the pairs alone.</summary>
internal sealed class CosineGrouping(StagePart part, PairedRows paired, WholeRows whole, DedupOptions options)
{
    public Groups Group(PairJudge judge)
    {
        Array.ForEach(paired.Named, row => whole.Want(row.Row, row.Id));
        if (WholeRows.AreNeeded(part.Folder))
        {
            foreach ((int row, string id) in paired.IdsWhere((_, _) => true))
            {
                whole.Want(paired.Numbers[row], id);
            }

            whole.Load();
        }

        var decisions = new CosineDecisions(whole.Table, options, part.Work);
        Groups groups = Choose(judge, decisions.Exceptions!);
        return options.Decisions.Any(line => line.IsSame) ? decisions.Join(groups, LoadVectors()) : groups;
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
        var chooser = new KeeperChooser(graph, judge, options.RanksRows ? KeepRule.Last : options.Keep, part.Work)
        {
            Named = exceptions.Pairs.Any() ? paired.IdsWhere((_, id) => exceptions.Names(id)) : [],
            Exceptions = exceptions,
            RanksByCountAbove = 2 * CandidateLists.Capacity,
        };

        // Under -Keep Last it is the last of some repeats that stands for them, so each row is its own last.
        (int[] claims, int[] leaders) = options.RanksRows ? Rank(standIns, graph) : (places, places);
        Neighbor[] keepers = chooser.Choose(Array.FindAll(places, row => standIns[row] == row), repeats, claims);
        var groups = new Groups(count);
        foreach (int row in places)
        {
            Neighbor keeper = keepers[standIns[row]];
            (groups.Keeper[row], groups.Similarity[row]) = (leaders[keeper.Row], keeper.Similarity);
        }

        return groups;
    }

    private (int[] Claims, int[] Leaders) Rank(int[] standIns, NeighborGraph graph)
    {
        var distinct =
            new DistinctRows([.. standIns.Select(row => RowSketch.Widen((ulong)row + 1))], _ => true, _ => false);
        return new KeeperPicker(whole.Table, options, model: null, chosen: []).Claims(distinct, graph);
    }
}
