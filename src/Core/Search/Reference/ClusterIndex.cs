using SignFull.Core.Common;
using SignFull.Core.Search.Clusters;

namespace SignFull.Core.Search.Reference;

/// <summary>Dense rows in clusters, of which a query reads only the nearest.</summary>
internal sealed class ClusterIndex : INeighborIndex
{
    private readonly VectorClusters _clusters;
    private readonly ClusterSearch _search;

    public ClusterIndex(ReferenceRows rows, int width, Work work)
    {
        _clusters = VectorClusters.Build(rows, width, work);
        _search = new ClusterSearch(_clusters);
    }

    public int Count => _clusters.Layout.ClusterOf.Length;

    public Hit[][] Search(Queries queries, SearchOptions options, Work work) =>
        Search(ReferenceRows.Of(queries.Rows!), options, work);

    /// <param name="endOf">Gives a query's <see cref="ClusterQuery.End"/>.</param>
    public Hit[][] Search(ReferenceRows queries, SearchOptions options, Work work, Func<int, int>? endOf = null)
    {
        ClusterQuery?[] asking = _clusters.AsQueries(queries, work);
        for (int query = 0; endOf is not null && query < asking.Length; query++)
        {
            asking[query]?.End = endOf(query);
        }

        SearchOptions withRecall = options with { Recall = options.Recall ?? RerankedSearch.DefaultRecall };
        return _search.Search(asking.Length, query => asking[query], withRecall, work);
    }
}
