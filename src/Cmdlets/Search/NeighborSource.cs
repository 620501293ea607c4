using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Records;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

/// <summary>What Find-NearestNeighbor searches: a store, sketches, or reference rows.</summary>
internal abstract class NeighborSource
{
    /// <summary>Searches a start and a count of a batch of query rows.</summary>
    public delegate Hit[][] RowSearch(VectorBatch queries, int start, int count, Work work);

    public abstract SketchSet Sketches { get; }

    public abstract string Id(int index);

    /// <summary>The columns that come back with a match.</summary>
    public abstract IReadOnlyList<KeyValuePair<string, object?>> Kept(int index);

    /// <summary>Adds what is known about how the query rows must line up.</summary>
    public abstract ReadOptions Configure(ReadOptions queries);

    /// <summary>Refuses a query sketch that cannot be compared with this source.</summary>
    public abstract void Check(Sketch query);

    /// <summary>Refuses query rows that the reader alone could not tell were wrong.</summary>
    public virtual void Check(RowBatch queries)
    {
    }

    public virtual RowSearch ForRows(Estimator estimator, SearchOptions options) => new SketchSearch(Sketches, estimator, options).Search;

    public virtual Neighbor Describe(RowBatch queries, int row, Hit hit, int rank, MatchBuilder matches) => Describe(queries.Id(row), hit, rank, matches);

    public Neighbor Describe(string queryId, Hit hit, int rank, MatchBuilder matches) => new(matches.Create(queryId, Id(hit.Index), hit.RawEstimate), rank);
}
