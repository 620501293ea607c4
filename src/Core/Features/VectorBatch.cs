using SignFull.Core.Features.Vectors;

namespace SignFull.Core.Features;

/// <summary>
/// Rows as unit vectors in flat buffers, all dense or all sparse. A blank row (no text, a zero
/// vector, or a row that could not be read) is all zeros and matches nothing.
/// </summary>
internal sealed class VectorBatch
{
    private readonly float[] _values;
    private readonly uint[]? _features;
    private readonly int[]? _starts;

    private VectorBatch(int count, int dimension, float[] values, uint[]? features, int[]? starts) =>
        (Count, Dimension, _values, _features, _starts) = (count, dimension, values, features, starts);

    public int Count { get; }

    /// <summary>The length of a dense row; 0 for sparse rows.</summary>
    public int Dimension { get; }

    public bool IsSparse => _starts is not null;

    /// <summary>Every row's values, one row after another.</summary>
    public ReadOnlyMemory<float> Buffer => _values.AsMemory(0, _starts?[Count] ?? Count * Dimension);

    public static VectorBatch Dense(int count, int dimension, float[] values) => new(count, dimension, values, null, null);

    /// <summary>As many rows as the values fill.</summary>
    public static VectorBatch Dense(float[] values, int dimension) => Dense(values.Length / dimension, dimension, values);

    /// <summary>Row i is entries starts[i] to starts[i + 1], with features strictly rising. Feature j is a dense row's element j.</summary>
    public static VectorBatch Sparse(int count, int[] starts, uint[] features, float[] values) => new(count, 0, values, features, starts);

    /// <summary>A copy of rows from any batches as one batch, which is sparse if any of them is.</summary>
    public static VectorBatch Gather(ReadOnlySpan<RowVector> rows)
    {
        int[] starts = new int[rows.Length + 1];
        bool sparse = rows.IsEmpty;
        for (int i = 0; i < rows.Length; i++)
        {
            starts[i + 1] = starts[i] + rows[i].Batch.Values(rows[i].Row).Length;
            sparse |= rows[i].Batch.IsSparse;
        }

        float[] values = GC.AllocateUninitializedArray<float>(starts[^1]);
        uint[] indices = new uint[sparse ? values.Length : 0];
        for (int i = 0; i < rows.Length; i++)
        {
            (VectorBatch batch, int row) = rows[i];
            batch.Values(row).CopyTo(values.AsSpan(starts[i]));
            batch.Features(row).CopyTo(indices.AsSpan(sparse ? starts[i] : 0));
            for (int j = 0; sparse && j < batch.Dimension; j++)
            {
                indices[starts[i] + j] = (uint)j;
            }
        }

        return sparse ? Sparse(rows.Length, starts, indices, values) : Dense(rows.Length, starts[1], values);
    }

    /// <summary>A copy of some of the rows.</summary>
    public VectorBatch Pick(int[] rows) => Gather(Array.ConvertAll(rows, row => new RowVector(this, row)));

    public ReadOnlySpan<float> Values(int row) =>
        _starts is null ? _values.AsSpan(row * Dimension, Dimension) : _values.AsSpan(_starts[row].._starts[row + 1]);

    /// <summary>Empty for a dense row.</summary>
    public ReadOnlySpan<uint> Features(int row) => _starts is null ? [] : _features.AsSpan(_starts[row].._starts[row + 1]);

    public bool IsBlank(int row) => !Values(row).ContainsAnyExcept(0f, -0f);

    /// <summary>Writes out as many of a row's first features as fit, with zeros for those it lacks.</summary>
    public void CopyDense(int row, Span<float> dense)
    {
        ReadOnlySpan<float> values = Values(row);
        int copied = IsSparse ? 0 : Math.Min(values.Length, dense.Length);
        values[..copied].CopyTo(dense);
        dense[copied..].Clear();

        ReadOnlySpan<uint> features = Features(row);
        for (int i = 0; i < features.Length && features[i] < dense.Length; i++)
        {
            dense[(int)features[i]] = values[i];
        }
    }

    /// <summary>
    /// The exact cosine of a row here and a row of another batch, in either form. It is symmetric to the last bit,
    /// and the same on every processor.
    /// </summary>
    public double Cosine(int row, VectorBatch other, int otherRow)
    {
        ReadOnlySpan<float> left = Values(row), right = other.Values(otherRow);
        double dot = (IsSparse, other.IsSparse) switch
        {
            (true, true) => SparseDot(Features(row), left, other.Features(otherRow), right),
            (true, false) => MixedDot(Features(row), left, right),
            (false, true) => MixedDot(other.Features(otherRow), right, left),
            _ => DenseDot.Of(left, right),
        };

        // Rounding leaves a unit vector a hair from 1 against itself, which would miss -Threshold 1.
        return dot > 0.9999 && left.SequenceEqual(right) && Features(row).SequenceEqual(other.Features(otherRow)) ? 1 : Math.Clamp(dot, -1, 1);
    }

    private static double SparseDot(ReadOnlySpan<uint> a, ReadOnlySpan<float> x, ReadOnlySpan<uint> b, ReadOnlySpan<float> y)
    {
        double sum = 0;
        for (int i = 0, j = 0; i < a.Length && j < b.Length;)
        {
            uint left = a[i], right = b[j];
            if (left == right)
            {
                sum += (double)x[i] * y[j];
            }

            i += left <= right ? 1 : 0;
            j += right <= left ? 1 : 0;
        }

        return sum;
    }

    private static double MixedDot(ReadOnlySpan<uint> features, ReadOnlySpan<float> values, ReadOnlySpan<float> dense)
    {
        double sum = 0;
        for (int i = 0; i < features.Length && features[i] < dense.Length; i++)
        {
            sum += (double)values[i] * dense[(int)features[i]];
        }

        return sum;
    }
}
