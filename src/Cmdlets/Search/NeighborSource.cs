using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

/// <summary>What Find-NearestNeighbor searches: a store, sketches, or reference rows.</summary>
internal abstract class NeighborSource
{
    public abstract int Count { get; }

    public abstract Sketcher Sketcher { get; }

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

    /// <param name="groupBy">In the order in which the queries' keys are made.</param>
    public abstract INeighborIndex Open(string[] groupBy, Func<Coding?, Estimator> estimatorFor);

    public virtual SelfFinder FindSelves() => new(Count, Id);

    public virtual Neighbor Describe(RowBatch queries, int row, Hit hit, int rank, MatchBuilder matches) =>
        Describe(queries.Id(row), hit, rank, matches);

    public Neighbor Describe(string queryId, Hit hit, int rank, MatchBuilder matches) =>
        new(matches.Create(queryId, Id(hit.Index), hit.RawEstimate), rank);

    /// <summary>Groups sketches by the columns that they kept.</summary>
    protected INeighborIndex GroupByKept(SketchIndex all, string[] groupBy)
    {
        ulong KeyOf(int index) => GroupKey.Of(groupBy.Select(column => KeptText(index, column)));
        return groupBy.Length == 0 ? all : new GroupedIndex([.. Enumerable.Range(0, Count).Select(KeyOf)], all.Subset);
    }

    private string KeptText(int index, string column)
    {
        IReadOnlyList<KeyValuePair<string, object?>> kept = Kept(index);
        foreach ((string name, object? value) in kept)
        {
            if (name.Equals(column, StringComparison.OrdinalIgnoreCase))
            {
                return InvariantText.Of(ShellValues.Plain(value));
            }
        }

        string choices = kept.Count == 0
            ? ""
            : $", or choose from: {ColumnSet.List([.. kept.Select(pair => pair.Key)], 30)}";
        throw new SignFullException(ErrorId.ColumnNotFound, Fault.NotFound,
            $"-GroupBy names '{column}', which was not kept with '{Id(index)}'. "
            + $"Sketch the rows with -KeepProperty {column}{choices}.")
        { Target = column };
    }
}
