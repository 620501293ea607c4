using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Projections.Training;

/// <summary>The distinct rows that a matrix is trained on: as many as fit a fixed amount of memory, whatever their order.</summary>
internal sealed class TrainingSample
{
    private const int MaxBytes = 128 << 20;
    private const int ChunkRows = 256;

    private readonly RowSample _sample = new(MaxBytes);

    /// <param name="dimension">Of all rows so far.</param>
    public void Add(RowBatch rows, long dimension)
    {
        if (rows.Layout.Kind == RowKind.Text)
        {
            throw new SignFullException(ErrorId.CannotTrain, Fault.Argument,
                "-Kind Trained is for numeric rows, but these were read as text. Leave out -Kind: a Gaussian matrix is fitted to text too.");
        }

        if (dimension > TrainedModel.MaxDimension)
        {
            throw new SignFullException(ErrorId.CannotTrain, Fault.Limit,
                Invariant($"-Kind Trained takes rows of up to {TrainedModel.MaxDimension:N0} numbers, and these have {dimension:N0}. Use -Kind Orthogonal or Gaussian."));
        }

        _sample.Add(rows);
    }

    /// <summary>The sample as dense unit vectors, one after another, in random order.</summary>
    public float[] Finish(FeatureMap features, int dimension, Work work)
    {
        byte[][][] chunks = [.. _sample.ToArray().Take(MaxBytes / sizeof(float) / Math.Max(dimension, 1)).Chunk(ChunkRows)];
        int count = chunks.Sum(chunk => chunk.Length);
        float[] values = new float[count * dimension];
        work.For(chunks.Length, chunk =>
        {
            RowBatch rows = RowBatch.FromVectors(chunks[chunk].Select(row => Unpack(row, dimension)));
            features.Apply(rows).Buffer.CopyTo(values.AsMemory(chunk * ChunkRows * dimension));
        });
        return values;
    }

    private static double[] Unpack(byte[] row, int dimension)
    {
        double[] dense = new double[dimension];
        ReadOnlySpan<double> numbers = RowSample.Numbers(row);
        ReadOnlySpan<uint> indices = RowSample.Indices(row);
        for (int i = 0; i < numbers.Length; i++)
        {
            dense[indices[i]] = numbers[i];
        }

        return dense;
    }
}
