using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Grouping;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// A row joins the stored keeper that it matches best. Those that match none are grouped among themselves.
/// </summary>
/// <param name="within">Over the run's rows, with the store's threshold and the pairs that the answers bar.</param>
internal sealed class CosinePlacer(SketchStore store, RowsAtHand rows, RecordAnswers answers,
    Deduplicator within, DedupOptions options, Work work) : IPlacer
{
    private readonly RecordList _records = store.Records;
    private readonly RecordSearch _search = new(store, rows, options, work);

    public void Place(IReadOnlySet<int> unsettled)
    {
        // Known rows go first, so that none of them becomes the duplicate of a newcomer.
        Place(unsettled.Contains);
        Place(record => record >= rows.FirstNew);
    }

    public (List<(int Record, Link Link)> Stored, IEnumerable<Pair> Within) Pairs()
    {
        int[] queries = Array.FindAll(rows.Records, record => !_records.IsBlank(record));
        var found = _search.Estimated(queries, rows.FirstNew, (record, _) => !rows.Has(record), needsAll: _ => true);
        return ([.. found.SelectMany(row => row.Links.Select(link => (row.Record, link)))],
            within.Pairs(Only(rows.Records)));
    }

    private void Place(Predicate<int> chosen)
    {
        int[] records = Array.FindAll(rows.Records, record => chosen(record) && !_records.IsBlank(record));
        if (records.Length == 0)
        {
            return;
        }

        int[] keepersAtHand = Array.FindAll(rows.Records,
            record => record < rows.FirstNew && !chosen(record) && _records[record].Standing == Standing.Keeper);
        Join(_search.Estimated(records, rows.FirstNew,
            (record, standing) => standing == Standing.Keeper && !rows.Has(record), answers.Bars));
        Join(_search.Exact(records, keepersAtHand, answers.Bars));

        int[] rest = Array.FindAll(records, record => !_records.IsDuplicate(record));
        if (rest.Length > 1)
        {
            Groups groups = within.Group(only: Only(rest));
            foreach (int row in rest.Select(rows.RowOf).Where(groups.IsDuplicate))
            {
                _records.SetLink(
                    rows.RecordOf[row], new(rows.RecordOf[groups.Keeper[row]], new(groups.Similarity[row])));
            }
        }
    }

    private void Join(IEnumerable<(int Record, Link[] Links)> found)
    {
        foreach ((int record, Link[] links) in found)
        {
            Link? best =
                links.Where(link => answers.MayJoin(record, link.Keeper)).MaxBy(link => link.Judgement.Similarity);
            if (best?.Judgement.Similarity > (_records[record].Link?.Judgement.Similarity ?? double.NegativeInfinity))
            {
                _records.SetLink(record, best);
            }
        }
    }

    /// <summary>Marks these records' rows; null if that is all of them.</summary>
    private bool[]? Only(int[] records)
    {
        bool[] only = new bool[rows.RecordOf.Length];
        Array.ForEach(records, record => only[rows.RowOf(record)] = true);
        return records.Length == only.Length ? null : only;
    }
}
