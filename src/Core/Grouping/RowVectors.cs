using SignFull.Core.Features;

namespace SignFull.Core.Grouping;

/// <summary>
/// The unit vector of any row of a table. Vectors of text are several times larger than the text,
/// so only the first few hundred megabytes are kept and the rest are worked out again when asked for.
/// </summary>
internal sealed class RowVectors(RowTable rows, FeatureMap features)
{
    private const long KeptBytes = 192L << 20;

    private readonly VectorBatch?[] _kept = new VectorBatch[rows.Batches.Count];
    private long _bytes;

    public VectorBatch OfBatch(int batch)
    {
        if (_kept[batch] is { } kept)
        {
            return kept;
        }

        VectorBatch vectors = features.Apply(rows.Batches[batch]);
        if (!vectors.IsSparse || Interlocked.Add(ref _bytes, 8L * vectors.Buffer.Length) <= KeptBytes)
        {
            _kept[batch] = vectors;
        }

        return vectors;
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
        int[] starts = new int[which.Length + 1];
        bool sparse = false;
        for (int i = 0; i < which.Length; i++)
        {
            found[i] = Of(which[i]);
            starts[i + 1] = starts[i] + found[i].Batch.Values(found[i].Row).Length;
            sparse |= found[i].Batch.IsSparse;
        }

        float[] values = new float[starts[^1]];
        uint[] indices = new uint[sparse ? values.Length : 0];
        for (int i = 0; i < found.Length; i++)
        {
            (VectorBatch batch, int row) = found[i];
            batch.Values(row).CopyTo(values.AsSpan(starts[i]));
            batch.Features(row).CopyTo(indices.AsSpan(sparse ? starts[i] : 0));
            for (int j = 0; sparse && j < batch.Dimension; j++)
            {
                indices[starts[i] + j] = (uint)j;
            }
        }

        return sparse ? VectorBatch.Sparse(which.Length, starts, indices, values) : VectorBatch.Dense(which.Length, starts[1], values);
    }
}

internal readonly record struct RowVector(VectorBatch Batch, int Row)
{
    public double Cosine(RowVector other) => Batch.Cosine(Row, other.Batch, other.Row);
}
