using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// The verdicts, by fields, on some rows at hand against each other and against stored records. They are about nodes:
/// a row at hand is its own number, and the records that it meets follow the last row.
/// </summary>
internal sealed class StoreGraph
{
    /// <summary>So many of a row's best stored partners are also held against each other.</summary>
    private const int Context = 8;

    /// <summary>A link's odds had their rivals' say already, so only so much of them counts again.</summary>
    private const float MostKnownOdds = 8;

    private readonly RecordList _records;
    private readonly RowsAtHand _rows;
    private readonly RecordJudge _judge;
    private readonly List<int> _stored = [];
    private readonly Dictionary<int, int> _nodes = [];

    /// <param name="queries">Records at hand, none of them blank.</param>
    /// <param name="propose">The stored partners of those of the queries that stand for their repeats.</param>
    /// <param name="answers">About records. Only those that name a query count.</param>
    public StoreGraph(
        SketchStore store, RowsAtHand rows, FieldSearch search, IReadOnlySet<int> queries,
        Func<int[], List<RecordPair>> propose, IEnumerable<Answer> answers, Work work)
    {
        (_records, _rows, _judge) = (store.Records, rows, new(store, work, rows));
        Answer[] named =
            [.. answers.Where(answer => queries.Contains(answer.Row) || queries.Contains(answer.EarlierRow))];
        HashSet<int> alone = [.. named.Where(answer => !answer.IsSame && IsRepeat(answer, search))
            .SelectMany(answer => (int[])[answer.Row, answer.EarlierRow])];
        Distinct = new(search.Contents, row => queries.Contains(rows.RecordOf[row]),
            row => alone.Contains(rows.RecordOf[row]));
        Answers =
        [
            .. named.Select(
                answer => Answer.Of(NodeOf(answer.Row), NodeOf(answer.EarlierRow), answer.IsSame, answer.Teaches))
                .Where(answer => answer.Row != answer.EarlierRow).Reverse().DistinctBy(answer => answer.Key).Reverse(),
        ];

        List<Pair> outside = Judge(propose(Array.ConvertAll(Distinct.Rows, row => rows.RecordOf[row])));
        outside.RemoveAll(pair => !search.Judge.Keeps(pair.Judgement));
        IEnumerable<Pair> pairs =
            Judge([.. Answers.Select(answer => new RecordPair(RecordOf(answer.Row), RecordOf(answer.EarlierRow)))])
            .Concat(search.Judged.Before(_judge.Judge).Confirm(search.Propose(Distinct.Rows)).SelectMany(some => some))
            .Concat(outside)
            .Concat(AmongPartners(outside, queries));
        Pair[] all = [.. pairs.DistinctBy(pair => Pair.Key(pair.Row, pair.EarlierRow))];
        Verdicts = new Verdicts(all, NodeCount, store.Settings.Model!, work, _stored.Count).Apply(Answers);
    }

    /// <summary>Of the queries' rows.</summary>
    public DistinctRows Distinct { get; }

    /// <summary>About nodes.</summary>
    public List<Answer> Answers { get; }

    public Verdicts Verdicts { get; }

    public int NodeCount => RowCount + _stored.Count;

    private int RowCount => _rows.RecordOf.Length;

    /// <summary>A repeat has the node of the row that stands for it.</summary>
    public int NodeOf(int record)
    {
        if (_rows.Has(record))
        {
            return Distinct.StandIn(_rows.RowOf(record));
        }

        if (_nodes.TryAdd(record, NodeCount))
        {
            _stored.Add(record);
        }

        return _nodes[record];
    }

    public int RecordOf(int node) => node < RowCount ? _rows.RecordOf[node] : _stored[node - RowCount];

    public ulong KeyOf(int record, int other) =>
        Pair.Key(Math.Max(NodeOf(record), NodeOf(other)), Math.Min(NodeOf(record), NodeOf(other)));

    private bool IsRepeat(Answer answer, FieldSearch search) => _rows.Has(answer.Row) && _rows.Has(answer.EarlierRow)
        && search.Contents[_rows.RowOf(answer.Row)] == search.Contents[_rows.RowOf(answer.EarlierRow)];

    private List<Pair> Judge(List<RecordPair> pairs) => [.. pairs.Zip(_judge.JudgeAll(pairs), (pair, judgement) =>
    {
        (int node, int other) = Pair.RowsOf(KeyOf(pair.Record, pair.Other));
        return Pair.Of(node, other, judgement);
    })];

    /// <summary>
    /// Rivals need to know whether a row's stored partners match each other, as they would in one run.
    /// </summary>
    private IEnumerable<Pair> AmongPartners(List<Pair> outside, IReadOnlySet<int> queries)
    {
        int QueryIn(Pair pair) => queries.Contains(RecordOf(pair.Row)) ? pair.Row : pair.EarlierRow;
        int PartnerIn(Pair pair) => RecordOf(pair.Row + pair.EarlierRow - QueryIn(pair));
        var wanted = new HashSet<RecordPair>();
        foreach (IGrouping<int, Pair> own in outside.Where(pair => pair.LogOdds > Rivals.Floor).GroupBy(QueryIn))
        {
            int[] best = [.. own.OrderByDescending(pair => pair.LogOdds).Take(Context).Select(PartnerIn).Order()];
            wanted.UnionWith(
                best.SelectMany((record, at) => best[..at].Select(other => new RecordPair(record, other))));
        }

        return Judge([.. wanted.OrderBy(pair => (pair.Record, pair.Other))]).Select(WithKnownOdds);
    }

    /// <summary>Two records of one group were matched on better evidence than their sketches alone.</summary>
    private Pair WithKnownOdds(Pair pair)
    {
        (int record, int other) = (RecordOf(pair.Row), RecordOf(pair.EarlierRow));
        float OddsOf(int index) => Math.Min(_records[index].Link?.Judgement.LogOdds ?? MostKnownOdds, MostKnownOdds);
        return _records.KeeperOf(record) == _records.KeeperOf(other)
            ? pair with { LogOdds = float.MaxNumber(pair.LogOdds, Math.Min(OddsOf(record), OddsOf(other))) }
            : pair;
    }
}
