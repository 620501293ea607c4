using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search;
using SignFull.Core.Search.Reference;

namespace SignFull.Cmdlets;

/// <summary>-ReferencePath or -Reference: rows at hand, so that exact cosines decide.</summary>
internal sealed class ReferenceSource : NeighborSource
{
    private readonly RowTable _rows;
    private readonly Work _work;
    private readonly int[][] _keptColumns;
    private readonly bool _hasOwnProperty;

    /// <param name="hasOwnProperty">-ReferenceProperty lists the reference's columns, which then pair up in order with the queries'.</param>
    public ReferenceSource(RowTable rows, Matrix matrix, string[] keepProperty, bool hasOwnProperty, Work work)
    {
        (_rows, _hasOwnProperty, _work) = (rows, hasOwnProperty, work);
        _keptColumns = [.. rows.Batches.Select(batch => keepProperty.SelectMany(pattern => CarriedColumns.Matching(batch, pattern)).Distinct().ToArray())];
        Sketcher = new Sketcher(matrix, Coding.Sign);
    }

    public override int Count => _rows.Count;

    public override Sketcher Sketcher { get; }

    public override string Id(int index) => _rows.Id(index);

    public override IReadOnlyList<KeyValuePair<string, object?>> Kept(int index)
    {
        (RowBatch batch, int row) = _rows[index];
        return Array.ConvertAll(_keptColumns[_rows.BatchOf(index)], column =>
            KeyValuePair.Create(batch.NameOf(column), RowObjects.ToShell(batch.Value(row, column))));
    }

    public override ReadOptions Configure(ReadOptions queries) => queries with
    {
        Expected = _rows.Layout,
        ExpectedParameter = "-ReferenceProperty",
        BindByPosition = _hasOwnProperty && queries.Property is not null && _rows.Count > 0,
        TakesOtherNames = _hasOwnProperty,
        IsPropertyShared = !_hasOwnProperty,
    };

    public override void Check(Sketch query) => throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
        "Reference rows are compared by exact cosine, which needs the queries as rows, not sketches. Give the rows, or sketch the reference too and use -Sketch with -Matrix.");

    public override INeighborIndex Open(string[] groupBy, Func<Coding?, Estimator> estimatorFor)
    {
        var all = ReferenceIndex.Of(_rows, Sketcher.Matrix, _work, estimatorFor(null).Kind);
        return groupBy.Length == 0 ? all : new GroupedIndex(GroupKey.OfAll(_rows.Batches, groupBy), all.Subset);
    }

    public override SelfFinder FindSelves() => new(Count, Id, index => _rows[index].Batch.Original(_rows[index].Row));

    public override Neighbor Describe(RowBatch queries, int row, Hit hit, int rank, MatchBuilder matches) =>
        new JoinedNeighbor((queries, row), _rows[hit.Index], hit.RawEstimate, rank);
}
