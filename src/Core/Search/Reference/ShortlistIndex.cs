using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;

namespace SignFull.Core.Search.Reference;

/// <summary>
/// Sketches the rows for a <see cref="RerankedSearch"/>. It suits any rows, and holds only their signs.
/// </summary>
internal sealed class ShortlistIndex : INeighborIndex
{
    private readonly ReferenceRows _rows;
    private readonly SketchSet _sketches;
    private readonly Estimator _estimator;
    private readonly Dictionary<SearchOptions, RerankedSearch> _searches = [];

    public ShortlistIndex(ReferenceRows rows, Sketcher sketcher, EstimatorKind kind, Work work)
    {
        _rows = rows;
        _estimator = Estimator.Create(sketcher, null, kind);
        _sketches = SketchAll(rows, sketcher, work);
    }

    public int Count => _rows.Count;

    public Hit[][] Search(Queries queries, SearchOptions options, Work work)
    {
        if (!_searches.TryGetValue(options, out RerankedSearch? search))
        {
            _searches[options] = search = new RerankedSearch(_sketches, _estimator, options, VectorAt);
        }

        return search.Search(queries.Rows!, 0, queries.Count, work);
    }

    private static SketchSet SketchAll(ReferenceRows rows, Sketcher sketcher, Work work)
    {
        byte[][] runs = new byte[(rows.Count + ReferenceRows.RunRows - 1) / ReferenceRows.RunRows][];
        bool[] isBlank = new bool[rows.Count];
        rows.Visit((first, vectors) =>
        {
            byte[] codes = runs[first / ReferenceRows.RunRows] = new byte[vectors.Count * sketcher.ByteCount];
            sketcher.Sketch(vectors, 0, vectors.Count, codes);
            for (int row = 0; row < vectors.Count; row++)
            {
                isBlank[first + row] = vectors.IsBlank(row);
            }
        }, work, "Sketching the reference");

        var set = new SketchSet(sketcher);
        for (int run = 0; run < runs.Length; run++)
        {
            set.Add(runs[run]);
            runs[run] = [];
        }

        for (int row = 0; row < isBlank.Length; row++)
        {
            if (isBlank[row])
            {
                set.Exclude(row);
            }
        }

        return set;
    }

    private (VectorBatch, int) VectorAt(int index)
    {
        RowVector vector = _rows[index];
        return (vector.Batch, vector.Row);
    }
}
