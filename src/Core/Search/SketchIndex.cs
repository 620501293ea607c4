using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;

namespace SignFull.Core.Search;

/// <summary>Stored sketches, ranked by their estimates.</summary>
/// <param name="estimatorFor">The estimator for queries of a coding, or for rows if that is null.</param>
internal sealed class SketchIndex(SketchSet stored, Func<Coding?, Estimator> estimatorFor) : INeighborIndex
{
    private readonly Dictionary<(Coding?, SearchOptions), SketchSearch> _searches = [];

    public int Count => stored.Count;

    public SketchIndex Subset(int[] members) => new(stored.Pick(members), estimatorFor);

    public Hit[][] Search(Queries queries, SearchOptions options, Work work)
    {
        if (!_searches.TryGetValue((queries.Coding, options), out SketchSearch? search))
        {
            search = new SketchSearch(stored, estimatorFor(queries.Coding), options);
            _searches[(queries.Coding, options)] = search;
        }

        return queries.Rows is { } rows
            ? search.Search(rows, 0, rows.Count, work)
            : search.Search(queries.Codes, work);
    }
}
