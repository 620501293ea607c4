using SignFull.Core.Records;

namespace SignFull.Core.Search;

/// <summary>Says which of the searched rows are a query itself: those that have its id.</summary>
internal sealed class SelfFinder
{
    private readonly ILookup<string, int> _byId;
    private readonly ILookup<object?, int>? _byObject;

    /// <param name="objectAt">The object that a row was given as, for rows whose ids are only their numbers.</param>
    public SelfFinder(int count, Func<int, string> idAt, Func<int, object?>? objectAt = null)
    {
        IEnumerable<int> rows = Enumerable.Range(0, count);
        _byId = rows.ToLookup(idAt, StringComparer.Ordinal);
        _byObject = objectAt is null ? null : rows.ToLookup(objectAt, ReferenceEqualityComparer.Instance);
    }

    public int[] Of(string id) => [.. _byId[id]];

    public int[] Of(RowBatch queries, int row)
    {
        // Row numbers start afresh for a few rows picked out of the reference, but the objects are the same.
        if (queries.IdColumn is null && queries.Original(row) is { } item && _byObject?[item].ToArray() is [int only])
        {
            return [only];
        }

        // Rows that lack an id are not all one row, and only their place tells them apart.
        string id = queries.Id(row);
        long place = queries.FirstRowNumber + row - 1;
        return id.Length > 0 ? Of(id) : [.. _byId[id].Where(index => index == place)];
    }
}
