using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Records a table's rows in a store and settles which are duplicates, of stored rows or of each other.
/// A row that the store knows with the same content keeps the answer that it had.
/// </summary>
internal sealed class StoreDeduplicator
{
    private readonly RecordList _records;
    private readonly Deduplicator _within;
    private readonly Arrivals _arrivals;
    private readonly RowsAtHand _rows;
    private readonly RecordExceptions _exceptions;
    private readonly RecordSearch _search;
    private readonly Work _work;
    private readonly string[] _keptNames;
    private readonly int _firstNew;

    /// <param name="options">Their threshold, if they have one, becomes the store's.</param>
    /// <param name="mayReplace">Whether many ids may take over records that are nothing like their rows.</param>
    public StoreDeduplicator(SketchStore store, RowTable rows, DedupOptions options, bool mayReplace, Work work)
    {
        double? threshold = options.Threshold ?? StoreCut.ThresholdToReuse(store.Settings, rows.Count);
        _within = new Deduplicator(rows, store.Settings.Matrix, options with { Threshold = threshold, GroupBy = store.Settings.GroupBy }, work);
        ChoseThreshold = threshold is null;
        if (ChoseThreshold)
        {
            StoreCut.Choose(store, _within.Threshold, rows.Count, work);
        }
        else if (options.Threshold is { } given)
        {
            StoreCut.Set(store, given, work);
        }

        (_records, _work) = (store.Records, work);
        _arrivals = new Arrivals(store, work) { LastStaleRun = store.Settings.LastStaleRun };
        _arrivals.Add(rows.Batches, _within.Vectors.OfBatch);
        _keptNames = [.. store.Settings.KeptColumns.Select(name => store.Settings.Renames.NameIn(rows.Batches[0], name))];
        StoreUpdate update = _arrivals.Apply(mayReplace);
        _firstNew = update.FirstNew;
        _rows = new RowsAtHand(_within.Vectors, new JudgedRows(rows, _within.Vectors, store.Settings.Judge, work), _arrivals.RecordOf);
        _exceptions = new RecordExceptions(_records, options.Exceptions, work);
        _search = new RecordSearch(store, _rows, options, work);

        HashSet<int> unsettled = [.. _exceptions.Separate(), .. new GroupRepair(store, work).Mend(update.Changed, _rows), .. update.Changed];
        foreach (int duplicate in store.DuplicatesTouching(unsettled, work))
        {
            unsettled.Remove(duplicate);
            unsettled.Remove(_records.KeeperOf(duplicate));
        }

        // Known rows go first, so that none of them becomes the duplicate of a newcomer.
        Place(unsettled.Contains);
        Place(record => record >= _firstNew);
    }

    public double Threshold => _within.Threshold;

    /// <summary>Whether neither the call nor the store settled the threshold.</summary>
    public bool ChoseThreshold { get; }

    public Groups Group()
    {
        var groups = new Groups(_arrivals.RecordOf.Length);
        _records.Fetch(_rows.Records.Select(_records.KeeperOf), _work);
        var outside = new Dictionary<int, int>();
        foreach (int record in _rows.Records.Where(_records.IsDuplicate))
        {
            (int keeper, (double similarity, double error, _, _)) = _records[record].Link!;
            if (!_rows.Has(keeper) && outside.TryAdd(keeper, outside.Count))
            {
                StoredRecord stored = _records[keeper];
                groups.Outside.Add(new(stored.Id, _keptNames, stored.Kept));
            }

            int row = _rows.RowOf(record);
            (groups.Keeper[row], groups.Similarity[row], groups.StandardError[row]) = (_rows.Has(keeper) ? _rows.RowOf(keeper) : ~outside[keeper], similarity, error);
        }

        // A repeat joins the group of the row that stands for it, even where that row is the keeper.
        foreach ((int row, int last) in _arrivals.Repeats.Where(repeat => !_records.IsBlank(_arrivals.RecordOf[repeat.LastRow])))
        {
            (groups.Keeper[row], groups.Similarity[row], groups.StandardError[row]) = (groups.Keeper[last], groups.Similarity[last], groups.StandardError[last]);
        }

        return groups;
    }

    /// <summary>Pairs of a row and a stored row, keeper or not. Rows that were recorded later are left out, so that a batch that comes again has the same pairs.</summary>
    public List<(string Id, string StoredId, Link Link)> StoredPairs()
    {
        int[] queries = Array.FindAll(_rows.Records, record => !_records.IsBlank(record));
        (int Record, Link[] Links)[] found = [.. _search.Estimated(queries, _firstNew, (record, _) => !_rows.Has(record), needsAll: _ => true)];
        _records.Fetch(found.SelectMany(row => row.Links).Select(link => link.Keeper), _work);
        return
        [
            .. from row in found
               from link in row.Links
               where _records[link.Keeper].Run <= _records[row.Record].Run && !_exceptions.Forbids(row.Record, link.Keeper)
               select (_records[row.Record].Id, _records[link.Keeper].Id, link),
        ];
    }

    /// <summary>Pairs among the rows themselves.</summary>
    public IEnumerable<Pair> Pairs() => _within.Pairs(Only(_rows.Records));

    /// <summary>Gives each chosen row at hand the best stored keeper that will have it, and groups the rest among themselves.</summary>
    private void Place(Predicate<int> chosen)
    {
        int[] records = Array.FindAll(_rows.Records, record => chosen(record) && !_records.IsBlank(record));
        if (records.Length == 0)
        {
            return;
        }

        bool IsKeeper(int record) => !_records.IsDuplicate(record) && !chosen(record);
        int[] keepersAtHand = Array.FindAll(_rows.Records, record => record < _firstNew && !_records.IsBlank(record) && IsKeeper(record));
        Join(_search.Estimated(records, _firstNew, (record, standing) => standing == Standing.Keeper && !_rows.Has(record), _exceptions.Names));
        Join(_search.Exact(records, keepersAtHand, _exceptions.Names));

        int[] rest = Array.FindAll(records, record => !_records.IsDuplicate(record));
        if (rest.Length > 1)
        {
            Groups groups = _within.Group(only: Only(rest));
            foreach (int row in rest.Select(_rows.RowOf).Where(groups.IsDuplicate))
            {
                _records.SetLink(_arrivals.RecordOf[row], new(_arrivals.RecordOf[groups.Keeper[row]], new(groups.Similarity[row])));
            }
        }
    }

    private void Join(IEnumerable<(int Record, Link[] Links)> found)
    {
        foreach ((int record, Link[] links) in found)
        {
            Link? best = links.Where(link => _exceptions.MayJoin(record, link.Keeper)).MaxBy(link => link.Judgement.Similarity);
            if (best?.Judgement.Similarity > (_records[record].Link?.Judgement.Similarity ?? double.NegativeInfinity))
            {
                _records.SetLink(record, best);
            }
        }
    }

    /// <summary>Marks these records' rows; null if that is all of them.</summary>
    private bool[]? Only(int[] records)
    {
        bool[] only = new bool[_arrivals.RecordOf.Length];
        Array.ForEach(records, record => only[_rows.RowOf(record)] = true);
        return records.Length == only.Length ? null : only;
    }
}
