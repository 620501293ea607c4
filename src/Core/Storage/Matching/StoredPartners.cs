using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Search;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Proposes stored records for the judge by fields: each row's nearest by sketch, and those that share a -MatchOn
/// value with it.
/// </summary>
internal sealed class StoredPartners(SketchStore store, RowsAtHand rows, DedupOptions options, Work work)
{
    private const int QueriesAScan = 16_384;

    /// <param name="queries">Records at hand.</param>
    /// <param name="count">Only the first so many records are searched.</param>
    /// <returns>Query by query.</returns>
    public List<RecordPair> Of(int[] queries, int count, Predicate<int> wanted)
    {
        var judge = new RecordJudge(store, work);
        var scan = new StoreScan(store, count, (record, _) => wanted(record), judge.ForRows);
        double radius = store.Settings.Model!.RadiusFor(count);
        double? recall = options.Exhaustive ? null : options.Recall;
        var search = new SearchOptions { Top = FieldSearch.Partners, Threshold = radius, Recall = recall };
        ILookup<uint, int> byKey =
            store.Records.WithKeys(queries.SelectMany(query => store.Records[query].Keys).ToHashSet(), work);
        bool MayMeet(int query, int record) =>
            wanted(record) && store.Records[record].GroupKey == store.Records[query].GroupKey;
        var pairs = new List<RecordPair>();
        foreach (int[] some in count == 0 ? [] : queries.Chunk(QueriesAScan))
        {
            foreach ((int query, Hit[] hits) in some.Zip(scan.Search(rows.AsQueries(some), search, work)))
            {
                IEnumerable<int> sharing = store.Records[query].Keys
                    .SelectMany(key => byKey[key].TakeWhile(record => record < count)
                        .Where(record => MayMeet(query, record)).Take(SharedKeys.Reach));
                pairs.AddRange(hits.Select(hit => new RecordPair(query, hit.Index, hit.RawEstimate))
                    .Concat(sharing.Select(record => new RecordPair(query, record))).DistinctBy(pair => pair.Other));
            }
        }

        return pairs;
    }
}
