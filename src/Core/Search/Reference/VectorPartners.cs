using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Search.Clusters;

namespace SignFull.Core.Search.Reference;

/// <summary>
/// Proposes pairs among dense vectors by cluster. Such rows often all point much the same way, and then their
/// signs let through many times more pairs than meet a threshold.
/// </summary>
internal sealed class VectorPartners
{
    private readonly RowVectors _vectors;
    private readonly int[] _among;
    private readonly ClusterIndex _index;

    private VectorPartners(RowVectors vectors, int[] among, ClusterIndex index) =>
        (_vectors, _among, _index) = (vectors, among, index);

    /// <summary>Null if the rows are too few or too sparse to gain by it.</summary>
    public static VectorPartners? Among(RowVectors vectors, int[] among, Work work)
    {
        ReferenceRows rows = RowsOf(vectors, among);
        int width = among.Length < ClusterSearch.MinRows ? 0 : new RowSurvey(rows).DenseWidth;
        return width == 0 ? null : new(vectors, among, new ClusterIndex(rows, width, work));
    }

    /// <summary>
    /// The rows whose exact cosine with each query meets the options, best first, a batch of queries at a time.
    /// </summary>
    /// <param name="earlierOnly">Whether the queries are the rows searched, and each wants only those before it.</param>
    public IEnumerable<(int Row, int[] Proposed)[]> Propose(
        int[] queries, SearchOptions options, bool earlierOnly, string step, Work work)
    {
        const int BatchQueries = 1024;
        Hit[][] Search(int start, int count)
        {
            work.Progress(step, start, queries.Length);
            ReferenceRows some = RowsOf(_vectors, queries[start..(start + count)]);
            return _index.Search(some, options, work, earlierOnly ? query => start + query : null);
        }

        return new QueryRuns(options.Top ?? _among.Length).Search(queries.Length, Search)
            .Select(found => (queries[found.Query], Array.ConvertAll(found.Hits, hit => _among[hit.Index])))
            .Chunk(BatchQueries);
    }

    private static ReferenceRows RowsOf(RowVectors vectors, int[] rows) =>
        new(rows.Length, row => vectors.Of(rows[row]));
}
