using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search;

namespace SignFull.Cmdlets;

/// <summary>-ReferencePath or -Reference: rows at hand, so that exact cosines decide.</summary>
internal sealed class ReferenceSource : NeighborSource
{
    private readonly RowTable _rows;
    private readonly RowVectors _vectors;
    private readonly int[][] _keptColumns;
    private readonly bool _hasOwnProperty;

    /// <param name="hasOwnProperty">-ReferenceProperty lists the reference's columns, which then pair up in order with the queries'.</param>
    public ReferenceSource(RowTable rows, Matrix matrix, string[] keepProperty, bool hasOwnProperty, Work work)
    {
        (_rows, _vectors, _hasOwnProperty) = (rows, new RowVectors(rows, matrix.Features), hasOwnProperty);
        _keptColumns = [.. rows.Batches.Select(batch => keepProperty.SelectMany(pattern => CarriedColumns.Matching(batch, pattern)).Distinct().ToArray())];
        Sketches = SketchAll(new Sketcher(matrix, Coding.Sign), work);
    }

    public override SketchSet Sketches { get; }

    public override string Id(int index) => _rows.Id(index);

    public override IReadOnlyList<KeyValuePair<string, object?>> Kept(int index)
    {
        (RowBatch batch, int row) = _rows[index];
        return Array.ConvertAll(_keptColumns[_rows.BatchOf(index)], column => KeyValuePair.Create(batch.SourceColumns[column], RowObjects.ToShell(batch.Value(row, column))));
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

    public override RowSearch ForRows(Estimator estimator, SearchOptions options) =>
        new RerankedSearch(Sketches, estimator, options, VectorAt).Search;

    public override Neighbor Describe(RowBatch queries, int row, Hit hit, int rank, MatchBuilder matches) =>
        new JoinedNeighbor((queries, row), _rows[hit.Index], hit.RawEstimate, rank);

    private (VectorBatch, int) VectorAt(int index)
    {
        RowVector vector = _vectors.Of(index);
        return (vector.Batch, vector.Row);
    }

    private SketchSet SketchAll(Sketcher sketcher, Work work)
    {
        const int Step = 256;
        byte[][] codes = new byte[_rows.Batches.Count][];
        bool[] isBlank = new bool[_rows.Count];
        work.For(codes.Length, batch =>
        {
            codes[batch] = new byte[_rows.Batches[batch].Count * sketcher.ByteCount];
            _vectors.Visit(batch, (first, vectors) =>
            {
                for (int row = 0; row < vectors.Count; row++)
                {
                    isBlank[_rows.StartOf(batch) + first + row] = vectors.IsBlank(row);
                }

                for (int row = 0; row < vectors.Count; row += Step)
                {
                    work.Token.ThrowIfCancellationRequested();
                    sketcher.Sketch(vectors, row, Math.Min(Step, vectors.Count - row), codes[batch].AsSpan((first + row) * sketcher.ByteCount));
                }
            });
        }, "Sketching the reference");

        var set = new SketchSet(sketcher);
        for (int batch = 0; batch < codes.Length; batch++)
        {
            set.Add(codes[batch]);
            codes[batch] = [];
        }

        for (int row = Array.IndexOf(isBlank, true); row >= 0; row = Array.IndexOf(isBlank, true, row + 1))
        {
            set.Exclude(row);
        }

        return set;
    }
}
