using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Rows are judged against each other and against their nearest stored records, and then grouped with the store's
/// groups.
/// </summary>
/// <param name="search">Over the run's rows, with the store's model.</param>
internal sealed class FieldPlacer(SketchStore store, RowsAtHand rows, RecordAnswers answers,
    FieldSearch search, DedupOptions options, Work work) : IPlacer
{
    private readonly RecordList _records = store.Records;
    private readonly RecordJudge _judge = new(store, work, rows);
    private readonly StoredPartners _partners = new(store, rows, options, work);

    /// <summary>The verdicts that placed the rows, if that was all of them.</summary>
    public StoreGraph? Whole { get; private set; }

    public void Place(IReadOnlySet<int> unsettled)
    {
        HashSet<int> open = [.. Matchable().Where(record => record >= rows.FirstNew || unsettled.Contains(record))];
        if (open.Count == 0)
        {
            return;
        }

        List<RecordPair> Propose(int[] queries)
        {
            List<RecordPair> partners = _partners.Of(queries, rows.FirstNew, record => !open.Contains(record));
            new StoreHabits(store, rows, search, work).Update(queries, partners);
            return partners;
        }

        var graph = new StoreGraph(store, rows, search, open, Propose, answers.All, work);
        store.Settings = store.Settings.Knowing(graph.Verdicts.Lessons);
        Whole = open.Count == Matchable().Count() ? graph : null;

        // The stored records that the rows have met stand for their groups.
        int[][] earlier = [.. graph.Verdicts.Pairs.SelectMany(pair => (int[])[pair.Row, pair.EarlierRow]).Distinct()
            .Where(node => !open.Contains(graph.RecordOf(node))).Order()
            .GroupBy(node => _records.KeeperOf(graph.RecordOf(node))).Select(group => group.ToArray())];
        var linkage =
            new Linkage(graph.Verdicts.Pairs, graph.NodeCount, search.Judge.Cut, graph.Answers, work, earlier);
        Link(graph, linkage,
            Keepers(graph, linkage, earlier.ToDictionary(nodes => linkage.RootOf(nodes[0]), nodes => nodes[0])));
    }

    public (List<(int Record, Link Link)> Stored, IEnumerable<Pair> Within) Pairs()
    {
        // Rows that were recorded later would be rivals that the batch did not have when it first came.
        HashSet<int> queries = [.. Matchable()];
        int lastRun = queries.Select(record => _records[record].Run).DefaultIfEmpty().Max(), count = rows.FirstNew;
        while (count > 0 && (rows.Has(count - 1) || _records[count - 1].Run > lastRun))
        {
            count--;
        }

        IEnumerable<Answer> binding = answers.All.Select(answer => answer with { Teaches = false });
        StoreGraph graph = Whole ?? new(store, rows, search, queries,
            some => _partners.Of(some, count, record => !rows.Has(record)), binding, work);
        ILookup<int, Pair> byRowsAtHand = graph.Verdicts.Pairs.Where(pair => search.Judge.Accepts(pair.Judgement))
            .ToLookup(pair =>
                (rows.Has(graph.RecordOf(pair.Row)) ? 1 : 0) + (rows.Has(graph.RecordOf(pair.EarlierRow)) ? 1 : 0));
        (RecordPair Records, float LogOdds)[] stored =
        [
            .. from pair in byRowsAtHand[1]
               from row in graph.Distinct.Members(pair.EarlierRow)
               orderby row, pair.LogOdds descending
               select (new RecordPair(rows.RecordOf[row], graph.RecordOf(pair.Row)), pair.LogOdds),
        ];
        Judgement[] direct = _judge.JudgeAll(Array.ConvertAll(stored, pair => pair.Records));
        var within = new PairLister(graph.Distinct, new NeighborGraph(rows.RecordOf.Length, [[.. byRowsAtHand[2]]]),
            search.Judge);
        IEnumerable<Link> links =
            stored.Zip(direct, (pair, own) => new Link(pair.Records.Other, own with { LogOdds = pair.LogOdds }));
        return ([.. stored.Select(pair => pair.Records.Record).Zip(links)], within.List());
    }

    private IEnumerable<int> Matchable() => rows.Records.Where(record => !_records.IsBlank(record));

    /// <summary>Each record that is to be a duplicate, with its keeper and a node of the keeper's group.</summary>
    /// <param name="earlier">By its root, a node of each stored group.</param>
    private List<(RecordPair Records, int Anchor)> Keepers(
        StoreGraph graph, Linkage linkage, Dictionary<int, int> earlier)
    {
        int[][] groups = linkage.GroupsOf(graph.Distinct);
        int AnchorOf(int[] members) =>
            earlier.GetValueOrDefault(linkage.RootOf(graph.Distinct.StandIn(members[0])), -1);

        // A known row does not give way to a new one, so that KeeperId stays what it was.
        var picker = new KeeperPicker(search.Rows, options, search.Model, []);
        int[] picked = new int[groups.Length];
        int Pick(int[] members)
        {
            int[] known = [.. members.Select(row => rows.RecordOf[row]).Where(rows.WasKeeper)];
            return known.Length > 0 ? known.Min() : rows.RecordOf[picker.Pick(members, rows.Vectors)];
        }

        work.For(groups.Length, at => picked[at] = AnchorOf(groups[at]) >= 0 ? -1 : Pick(groups[at]),
            "Choosing keepers");
        return
        [
            .. from at in Enumerable.Range(0, groups.Length)
               let anchor = picked[at] < 0 ? AnchorOf(groups[at]) : graph.NodeOf(picked[at])
               let keeper = picked[at] < 0 ? _records.KeeperOf(graph.RecordOf(anchor)) : picked[at]
               from row in groups[at]
               where rows.RecordOf[row] != keeper
               select (new RecordPair(rows.RecordOf[row], keeper), anchor),
        ];
    }

    /// <summary>A row that matches its group rather than its keeper gets the odds at which it joined.</summary>
    private void Link(StoreGraph graph, Linkage linkage, List<(RecordPair Records, int Anchor)> duplicates)
    {
        Judgement[] judgements = _judge.JudgeAll(duplicates.ConvertAll(duplicate => duplicate.Records));
        foreach (((RecordPair pair, int anchor), Judgement direct) in duplicates.Zip(judgements))
        {
            int node = graph.NodeOf(pair.Record);
            float odds = node == graph.NodeOf(pair.Other) ? FieldJudge.Sure
                : graph.Verdicts.IndexOf(graph.KeyOf(pair.Record,
                    pair.Other)) is >= 0 and int at ? graph.Verdicts.Pairs[at].LogOdds
                : _judge.Taught(direct).LogOdds;
            odds = odds < search.Judge.Cut ? Math.Max(linkage.LinkOf(node, anchor), search.Judge.Cut) : odds;
            _records.SetLink(pair.Record, new(pair.Other, direct with { LogOdds = odds }));
        }
    }
}
