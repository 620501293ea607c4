using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Search;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// By cosine: proposes records for rows at hand, among those with the same -GroupBy values, and brings them
/// before the judge.
/// </summary>
internal sealed class RecordSearch(SketchStore store, RowsAtHand rows, DedupOptions options, Work work)
{
    /// <summary>How many standard errors under the radius an estimate may be and still have its rows judged.</summary>
    private const double Margin = 3;

    /// <summary>
    /// Nearly every row has few matches. One that needs more is searched again with fewer others, so that memory
    /// stays bounded.
    /// </summary>
    private static readonly (int? Top, int Queries)[] Rounds = [(8, 16_384), (256, 2048), (null, 64)];

    private readonly RecordJudge _judge = new(store, work);

    private bool IsGrouped => store.Settings.GroupBy.Count > 0;

    /// <summary>Matches by sketch among the wanted ones of the first records, the most similar first.</summary>
    /// <param name="needsAll">Whether a record must have all of its matches, rather than at least the best.</param>
    public IEnumerable<(int Record, Link[] Links)> Estimated(int[] records, int count,
        Func<int, Standing, bool> wanted, Predicate<int> needsAll)
    {
        var scan = new StoreScan(store, count, wanted, _judge.ForRows);
        return Find(records, new(scan, _judge.Judge.Radius, needsAll,
            (row, hit) => new(hit.Index, _judge.Judge.Judge(row, _judge.Sketched(hit.RawEstimate)))), round: 0);
    }

    /// <summary>Matches among others that are at hand too.</summary>
    public IEnumerable<(int Record, Link[] Links)> Exact(int[] records, int[] others, Predicate<int> needsAll)
    {
        var set = new SketchSet(store.Settings.Sketcher);
        Array.ForEach(others, other => set.Add(store.Sketches[other].Span));
        var all = new SketchIndex(set, _ => _judge.ForRows);
        double radius = _judge.Judge.Radius;
        double floor = Math.Max(radius - (Margin * _judge.ForRows.StandardError(radius)), -1);
        Link ToLink(RowAtHand row, Hit hit) =>
            new(others[hit.Index], _judge.Judge.Judge(row, rows.Read(others[hit.Index])));
        return Find(records,
            new(IsGrouped ? new GroupedIndex(GroupKeys(others), all.Subset) : all, floor, needsAll, ToLink), round: 0);
    }

    private IEnumerable<(int Record, Link[] Links)> Find(int[] records, Quest quest, int round)
    {
        (int? top, int queries) = Rounds[round];
        var search = new SearchOptions { Top = top, Threshold = quest.Floor, Recall = options.Exhaustive ? null : options.Recall };
        foreach (int[] some in quest.Index.Count == 0 ? [] : records.Chunk(queries))
        {
            var crowded = new List<int>();
            foreach ((int record, Hit[] hits) in some.Zip(quest.Index.Search(rows.AsQueries(some), search, work)))
            {
                Link[] links = Links(record, hits, quest);
                if (hits.Length == top && (links.Length == 0 || quest.NeedsAll(record)))
                {
                    crowded.Add(record);
                }
                else if (links.Length > 0)
                {
                    yield return (record, links);
                }
            }

            foreach ((int, Link[]) found in crowded.Count == 0 ? [] : Find([.. crowded], quest, round + 1))
            {
                yield return found;
            }
        }
    }

    private ulong[] GroupKeys(int[] records) => Array.ConvertAll(records, record => store.Records[record].GroupKey);

    private Link[] Links(int record, Hit[] hits, Quest quest)
    {
        work.Token.ThrowIfCancellationRequested();
        if (hits.Length == 0)
        {
            return [];
        }

        RowAtHand row = rows.Read(record);
        return [.. hits.Select(hit => quest.ToLink(row, hit)).Where(link => _judge.Judge.Accepts(link.Judgement))];
    }

    private sealed record Quest(INeighborIndex Index, double Floor, Predicate<int> NeedsAll,
        Func<RowAtHand, Hit, Link> ToLink);
}
