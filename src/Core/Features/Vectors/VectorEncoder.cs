using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Records;

namespace SignFull.Core.Features.Vectors;

/// <summary>Numeric rows to unit vectors: standardize, weight, normalize. Dense rows stay dense and sparse rows sparse, with the same floats.</summary>
internal static class VectorEncoder
{
    public static VectorBatch Encode(RowBatch rows, ReadOnlySpan<int> which, ColumnWeights weights, Standardization standardization) =>
        rows.IsSparse ? EncodeSparse(rows, which, weights, standardization) : EncodeDense(rows, which, weights, standardization);

    /// <summary>Weights a row and scales it to unit length, using it as scratch. Indices are empty for a dense row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Normalize(Span<double> row, ReadOnlySpan<uint> indices, ColumnWeights weights, Span<float> unit)
    {
        DivideByLargest(row);
        if (!weights.IsUniform)
        {
            for (int i = 0; i < row.Length; i++)
            {
                row[i] *= weights[indices.IsEmpty ? i : indices[i]];
            }

            DivideByLargest(row);
        }

        // One running sum, in order: zeros leave it as it is, so a sparse row gets the length of its dense twin.
        double squares = 0;
        foreach (double value in row)
        {
            squares += value * value;
        }

        double scale = squares > 0 ? 1 / Math.Sqrt(squares) : 0;
        int at = 0;
        for (; at <= row.Length - Vector<float>.Count; at += Vector<float>.Count)
        {
            // Adding zero turns -0 into 0, so that equal vectors have equal bytes.
            Vector<double> low = new(row[at..]), high = new(row[(at + Vector<double>.Count)..]);
            (Vector.Narrow(low * scale, high * scale) + Vector<float>.Zero).CopyTo(unit[at..]);
        }

        for (; at < row.Length; at++)
        {
            unit[at] = (float)(row[at] * scale) + 0f;
        }
    }

    // After this, squares neither overflow nor vanish, and rows in exact proportion are equal.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DivideByLargest(Span<double> row)
    {
        int whole = row.Length - (row.Length % Vector<double>.Count);
        Vector<double> lanes = Vector<double>.Zero;
        for (int at = 0; at < whole; at += Vector<double>.Count)
        {
            lanes = Vector.MaxNative(lanes, Vector.Abs(new Vector<double>(row[at..])));
        }

        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        foreach (double value in row[whole..])
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        if (largest == 0)
        {
            return;
        }

        for (int at = 0; at < whole; at += Vector<double>.Count)
        {
            (new Vector<double>(row[at..]) / new Vector<double>(largest)).CopyTo(row[at..]);
        }

        foreach (ref double value in row[whole..])
        {
            value /= largest;
        }
    }

    private static bool IsBlank(RowBatch rows, int row) => rows.IsUnreadable(row) || !rows.Numbers(row).ContainsAnyExcept(0.0);

    private static VectorBatch EncodeDense(RowBatch rows, ReadOnlySpan<int> which, ColumnWeights weights, Standardization standardization)
    {
        int dimension = rows.Layout.Dimension;
        float[] values = new float[which.Length * dimension];
        double[] scratch = new double[dimension];
        for (int i = 0; i < which.Length; i++)
        {
            if (!IsBlank(rows, which[i]))
            {
                rows.Numbers(which[i]).CopyTo(scratch);
                standardization.Apply(scratch);
                Normalize(scratch, [], weights, values.AsSpan(i * dimension, dimension));
            }
        }

        return VectorBatch.Dense(which.Length, dimension, values);
    }

    private static VectorBatch EncodeSparse(RowBatch rows, ReadOnlySpan<int> which, ColumnWeights weights, Standardization standardization)
    {
        var builder = new SparseBuilder(which.Length);
        double[] scratch = [];
        foreach (int row in which)
        {
            if (IsBlank(rows, row))
            {
                builder.EndRow(0);
                continue;
            }

            int room = standardization.Dimension + rows.Numbers(row).Length;
            scratch = scratch.Length < room ? new double[2 * room] : scratch;
            builder.Reserve(room, out Span<uint> features, out Span<float> values);
            int count = FillIn(rows.Indices(row), rows.Numbers(row), standardization.Dimension, features, scratch);
            standardization.Apply(scratch.AsSpan(0, count));
            Normalize(scratch.AsSpan(0, count), features, weights, values);
            builder.EndRow(DropZeros(features, values[..count]));
        }

        return builder.Finish();
    }

    /// <summary>Copies a sparse row with its first columns spelled out, zeros included, and returns the number of entries.</summary>
    private static int FillIn(ReadOnlySpan<uint> indices, ReadOnlySpan<double> numbers, int columns, Span<uint> features, Span<double> row)
    {
        for (int column = 0; column < columns; column++)
        {
            (features[column], row[column]) = ((uint)column, 0);
        }

        int count = columns;
        for (int i = 0; i < indices.Length; i++)
        {
            int at = indices[i] < columns ? (int)indices[i] : count++;
            (features[at], row[at]) = (indices[i], numbers[i]);
        }

        return count;
    }

    private static int DropZeros(Span<uint> features, Span<float> values)
    {
        int kept = 0;
        for (int i = 0; i < values.Length; i++)
        {
            (features[kept], values[kept]) = (features[i], values[i]);
            kept += values[kept] != 0 ? 1 : 0;
        }

        return kept;
    }
}
