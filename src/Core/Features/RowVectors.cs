using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Features;

/// <summary>
/// The unit vector of any row of a table. Vectors of text are several times larger than the text,
/// so those of a large table are not kept but worked out again when asked for.
/// </summary>
internal sealed class RowVectors(RowTable rows, FeatureMap features)
{
    private const long KeptBytes = 256L << 20;
    private const int KeptRows = 300_000;

    // Few enough that their vectors stay in the cache.
    private const int PassingRows = 64;

    private readonly VectorBatch?[] _kept = new VectorBatch[rows.Batches.Count];
    private long _bytes;

    /// <summary>Whether the rows were read as vectors, which are always kept.</summary>
    public bool AreNumbers => rows.Layout?.Kind == RowKind.Vector;

    private bool HasRoom => AreNumbers || (rows.Count <= KeptRows && _bytes < KeptBytes);

    /// <summary>All the vectors of one batch, kept if there is room.</summary>
    public VectorBatch OfBatch(int batch)
    {
        if (_kept[batch] is { } kept)
        {
            return kept;
        }

        VectorBatch vectors = features.Apply(rows.Batches[batch]);
        if (HasRoom)
        {
            _kept[batch] = vectors;
            Interlocked.Add(ref _bytes, 8L * vectors.Buffer.Length);
        }

        return vectors;
    }

    /// <summary>Works out, on all threads, as many vectors as there is room to keep.</summary>
    public void KeepAll(Work work) => work.For(_kept.Length, batch => _ = HasRoom ? OfBatch(batch) : null, "Reading rows");

    /// <summary>Goes through one batch, giving the vectors of its rows from some row on, in one part or several.</summary>
    /// <param name="visit">Must not keep the vectors.</param>
    public void Visit(int batch, Action<int, VectorBatch> visit)
    {
        RowBatch source = rows.Batches[batch];
        if (HasRoom)
        {
            visit(0, OfBatch(batch));
            return;
        }

        foreach (int[] some in Enumerable.Range(0, source.Count).Chunk(PassingRows))
        {
            features.VisitText(source, some, vectors => visit(some[0], vectors));
        }
    }

    public RowVector Of(int row)
    {
        int batch = rows.BatchOf(row), at = row - rows.StartOf(batch);
        return _kept[batch] is { } kept ? new(kept, at) : new(features.Apply(rows.Batches[batch], [at]), 0);
    }

    /// <summary>A copy of some rows as one batch.</summary>
    public VectorBatch Gather(ReadOnlySpan<int> which)
    {
        var found = new RowVector[which.Length];
        for (int i = 0; i < which.Length; i++)
        {
            found[i] = Of(which[i]);
        }

        return VectorBatch.Gather(found);
    }
}
