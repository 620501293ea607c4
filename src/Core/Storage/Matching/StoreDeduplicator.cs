using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Records a table's rows in a store and settles which are duplicates, of stored rows or of each other.
/// A row that the store knows with the same content keeps the answer that it had.
/// </summary>
/// <param name="options">Their settings must be the store's by now; see <see cref="StoreRun.Match"/>.</param>
internal sealed class StoreDeduplicator(SketchStore store, RowTable table, DedupOptions options, Work work)
{
    private readonly RecordList _records = store.Records;
    private Arrivals _arrivals = null!;
    private RowsAtHand _rows = null!;
    private RecordAnswers _answers = null!;
    private IPlacer _placer = null!;

    /// <summary>Whether many ids may take over records that are nothing like their rows.</summary>
    public bool MayReplace { get; init; }

    /// <summary>The search that fitted a new store's model on this table, which need not be made again.</summary>
    public FieldSearch? FirstSearch { get; init; }

    /// <summary>Whether neither the call nor the store settled the threshold.</summary>
    public bool ChoseThreshold { get; private set; }

    /// <summary>By fields, the verdicts that placed the rows. Null if the store knew some of them.</summary>
    public StoreGraph? Graph => (_placer as FieldPlacer)?.Whole;

    /// <summary>What the store made of the rows' ids, in a line for a person; empty if they were all new to it.</summary>
    public string Known { get; private set; } = "";

    public StoreDeduplicator Run()
    {
        List<Decision> fresh =
            RecordAnswers.Remember(store, options.Decisions, Enumerable.Range(0, table.Count).Select(table.Id), work);
        StoreCut.Reopen(store, fresh);
        ChoseThreshold = StoreCut.NeedsThreshold(store.Settings, table.Count);

        // The pairs that answers bar are known only once the rows are recorded, and are not asked for sooner.
        var barred = new PairExceptions();
        DedupOptions own = store.Settings.Applied(options) with { Exceptions = barred };
        FieldSearch? search = store.Settings.IsByFields ? FirstSearch ?? new(MatchInput.Of(table), own, work) : null;
        Deduplicator? within = search is null ? new(table, store.Settings.Matrix,
            own with { Threshold = ChoseThreshold ? null : own.Threshold }, work) : null;
        if (ChoseThreshold)
        {
            DedupOptions fitted = FirstSearch is null ? own : own with { Model = null };
            double threshold = within?.Threshold ?? FieldDeduplicator.ThresholdOf(search!, table, fitted, work);
            StoreCut.Choose(store, threshold, table.Count, work);
        }

        RowVectors vectors = within?.Vectors ?? search!.Sketched.Vectors;
        StoreUpdate update = Record(vectors, search?.Judged ?? new(table, vectors, store.Settings.Judge, work));
        var repair = new GroupRepair(store, work, _rows);
        _answers = new RecordAnswers(store, fresh, options.Exceptions, repair, work);
        _answers.AddBarredTo(barred);
        StoreTeacher.Teach(store, _answers.TakeLessons(about: record => record < update.FirstNew),
            new RecordJudge(store, work, _rows));
        _placer = within is null
            ? new FieldPlacer(store, _rows, _answers, search!, own, work)
            : new CosinePlacer(store, _rows, _answers, within, own, work);
        _placer.Place(Unsettle(update, repair));
        _answers.Enforce();
        return this;
    }

    public Groups Group()
    {
        var groups = new Groups(table.Count, hasProbabilities: store.Settings.IsByFields);
        void Set(int row, int keeper, Judgement judgement)
        {
            (groups.Keeper[row], groups.Similarity[row], groups.StandardError[row]) =
                (keeper, judgement.Similarity, judgement.StandardError);
            groups.Probability?[row] = Bits.ToProbability(judgement.LogOdds);
        }

        string[] keptNames =
            [.. store.Settings.KeptColumns.Select(name => store.Settings.Renames.NameIn(table.Batches[0], name))];
        var outside = new Dictionary<int, int>();
        int KeeperRow(int keeper)
        {
            if (!_rows.Has(keeper) && outside.TryAdd(keeper, outside.Count))
            {
                groups.Outside.Add(new(_records[keeper].Id, keptNames, _records[keeper].Kept));
            }

            return _rows.Has(keeper) ? _rows.RowOf(keeper) : ~outside[keeper];
        }

        _records.Fetch(_rows.Records.Select(_records.KeeperOf), work);
        foreach (int record in _rows.Records.Where(_records.IsDuplicate))
        {
            Set(_rows.RowOf(record), KeeperRow(_records.KeeperOf(record)), _records[record].Link!.Judgement);
        }

        // A repeat joins the group of the row that stands for it, even where that row is the keeper.
        foreach ((int row, int last) in _arrivals.Repeats.Where(
            repeat => !_records.IsBlank(_rows.RecordOf[repeat.LastRow])))
        {
            Set(row, groups.Keeper[last], _records[_rows.RecordOf[last]].Link?.Judgement ?? new(1, 0, FieldJudge.Sure));
        }

        return groups;
    }

    /// <summary>
    /// Pairs of a row and a stored row, keeper or not, and those among the rows, which can be listed with the store
    /// closed. Rows that were recorded later are left out, so that a batch that comes again has the same pairs.
    /// </summary>
    public (List<(string Id, string StoredId, Judgement Judgement)> Stored, IEnumerable<Pair> Within) Pairs()
    {
        (List<(int Record, Link Link)> stored, IEnumerable<Pair> within) = _placer.Pairs();
        _records.Fetch(stored.Select(pair => pair.Link.Keeper), work);
        IEnumerable<(string, string, Judgement)> named =
            from pair in stored
            let other = pair.Link.Keeper
            where _records[other].Run <= _records[pair.Record].Run && !_answers.Forbids(pair.Record, other)
            select (_records[pair.Record].Id, _records[other].Id, pair.Link.Judgement);
        return ([.. named], within);
    }

    private StoreUpdate Record(RowVectors vectors, JudgedRows judged)
    {
        _arrivals = new Arrivals(store, work) { LastStaleRun = store.Settings.LastStaleRun };
        _arrivals.Add(table.Batches, vectors.OfBatch);
        StoreUpdate update = _arrivals.Apply(MayReplace);
        Known = update.KnownCount == 0 ? "" : Summaries.OfKnown(update.KnownCount, update.Changed.Count);
        _rows = new RowsAtHand(store, vectors, judged, _arrivals.RecordOf, update.FirstNew);
        return update;
    }

    /// <summary>The known records that are to be matched afresh. Each stands alone by now.</summary>
    private HashSet<int> Unsettle(StoreUpdate update, GroupRepair repair)
    {
        HashSet<int> unsettled = [.. _answers.Separate(), .. update.Changed, .. update.Stale];

        // By fields a duplicate belongs to its group rather than to its keeper, so only matching can say whether it
        // stays.
        foreach (int record in store.Settings.IsByFields ? update.Changed.Concat(update.Stale) : [])
        {
            _records.SetLink(record, null);
        }

        unsettled.UnionWith(repair.Mend(update.Changed));
        foreach (int duplicate in store.DuplicatesTouching(unsettled, work))
        {
            unsettled.Remove(duplicate);
            unsettled.Remove(_records.KeeperOf(duplicate));
        }

        return unsettled;
    }
}
