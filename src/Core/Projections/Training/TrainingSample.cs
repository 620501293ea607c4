using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;

namespace SignFull.Core.Projections.Training;

/// <summary>The distinct rows that a matrix is trained on: as many as fit a fixed amount of memory, whatever their order.</summary>
internal sealed class TrainingSample
{
    private const int MaxBytes = 128 << 20;
    private const int ChunkRows = 256;

    private readonly RowSample _sample = new(MaxBytes);

    public void Add(RowBatch rows)
    {
        if (rows.Layout.Kind == RowKind.Text)
        {
            throw new SignFullException(ErrorId.CannotTrain, Fault.Argument,
                "-Kind Trained is for numeric rows, but these were read as text. Leave out -Kind: a Gaussian matrix is fitted to text too.");
        }

        _sample.Add(rows);
    }

    /// <summary>The sample as dense unit vectors, one after another, in random order.</summary>
    /// <param name="narrows">
    /// Whether the rows go through <see cref="Narrowing"/>, whose width the dimension then is.
    /// </param>
    public float[] Finish(FeatureMap features, int dimension, bool narrows, Work work)
    {
        byte[][][] chunks = [.. _sample.ToArray().Take(MaxBytes / sizeof(float) / Math.Max(dimension, 1)).Chunk(ChunkRows)];
        int count = chunks.Sum(chunk => chunk.Length);
        float[] values = new float[count * dimension];
        work.For(chunks.Length, chunk =>
        {
            VectorBatch rows = features.Apply(RowBatch.FromVectors(
                chunks[chunk].Select(row => RowSample.Numbers(row).ToArray()),
                chunks[chunk].Select(row => RowSample.Indices(row).ToArray())));
            rows = narrows ? Narrowing.Apply(rows, 0, rows.Count) : rows;
            for (int row = 0; row < rows.Count; row++)
            {
                rows.CopyDense(row, values.AsSpan(((chunk * ChunkRows) + row) * dimension, dimension));
            }
        });
        return values;
    }
}
