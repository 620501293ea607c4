using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Search;

namespace SignFull.Core.Storage.Matching;

/// <summary>Searches a store for the records that match rows at hand, and have the same -GroupBy values.</summary>
internal sealed class RecordSearch(SketchStore store, RowsAtHand rows, DedupOptions options, Work work)
{
    /// <summary>Nearly every row has fewer matches. One that needs more is searched again, with few others, so that memory stays bounded.</summary>
    private const int Top = 8;
    private const int Queries = 16_384;
    private const int CrowdedQueries = 64;

    /// <summary>How many standard errors under the threshold an estimate may be and still have its exact cosine worked out.</summary>
    private const double Margin = 3;

    private readonly RecordJudge _judge = new(store);

    /// <summary>Matches by the sign-full estimate among the wanted ones of the first records, best first.</summary>
    /// <param name="needsAll">Whether a record must have all of its matches, rather than at least the best.</param>
    public IEnumerable<(int Record, Link[] Links)> Estimated(int[] records, int count, Predicate<int> wanted, Predicate<int> needsAll) =>
        Find(records, store.Searchable(count, wanted), _judge.Judge.Radius, needsAll, (row, hit) => new(hit.Index, _judge.Against(row, hit.RawEstimate)));

    /// <summary>Matches by exact cosine among others that are at hand too.</summary>
    public IEnumerable<(int Record, Link[] Links)> Exact(int[] records, int[] others, Predicate<int> needsAll)
    {
        var set = new SketchSet(store.Settings.Sketcher);
        Array.ForEach(others, other => set.Add(store.Code(other)));
        double radius = _judge.Judge.Radius;
        double floor = Math.Max(radius - (Margin * _judge.ForRows.StandardError(radius)), -1);
        return Find(records, set, floor, needsAll, (row, hit) => new(others[hit.Index], _judge.Judge.Judge(row, rows.Read(others[hit.Index]))));
    }

    private IEnumerable<(int Record, Link[] Links)> Find(int[] records, SketchSet set, double floor, Predicate<int> needsAll, Func<RowAtHand, Hit, Link> toLink)
    {
        if (set.Count == 0)
        {
            yield break;
        }

        var search = new SearchOptions { Threshold = floor, Recall = options.Exhaustive ? null : options.Recall };
        SketchSearch best = new(set, _judge.ForRows, search with { Top = Top }), all = new(set, _judge.ForRows, search);
        foreach (int[] some in records.Chunk(Queries))
        {
            var crowded = new List<int>();
            foreach ((int record, Hit[] hits) in Search(best, some))
            {
                Link[] links = Links(record, hits, toLink);
                if (hits.Length == Top && (links.Length == 0 || needsAll(record)))
                {
                    crowded.Add(record);
                }
                else if (links.Length > 0)
                {
                    yield return (record, links);
                }
            }

            foreach ((int record, Hit[] hits) in crowded.Chunk(CrowdedQueries).SelectMany(few => Search(all, few)))
            {
                yield return (record, Links(record, hits, toLink));
            }
        }
    }

    private IEnumerable<(int Record, Hit[] Hits)> Search(SketchSearch search, int[] records) =>
        records.Zip(search.Search(rows.Vectors.Gather(Array.ConvertAll(records, rows.RowOf)), 0, records.Length, work));

    private Link[] Links(int record, Hit[] hits, Func<RowAtHand, Hit, Link> toLink)
    {
        work.Token.ThrowIfCancellationRequested();
        if (hits.Length == 0)
        {
            return [];
        }

        RowAtHand row = rows.Read(record);
        return [.. hits.Select(hit => toLink(row, hit))
            .Where(link => _judge.Judge.Accepts(link.Judgement) && (store.Settings.GroupBy.Count == 0 || store.Records[link.Keeper].GroupKey == store.Records[record].GroupKey))];
    }
}
