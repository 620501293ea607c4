using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Projections.Training;

/// <summary>Matrix algebra on dense batches. It runs on the projection kernel, many times faster than MathNet's managed product.</summary>
internal static class Dense
{
    /// <summary>For each row, its dot product with each of the others.</summary>
    public static float[] Dots(this VectorBatch rows, VectorBatch others, Work work) =>
        new PackedMatrix(others.Buffer.Span, others.Dimension).ProjectAll(rows, others.Count, work);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Transpose(ReadOnlySpan<float> values, int columns)
    {
        // Sixteen rows at a time fill whole cache lines of the result.
        const int Band = 16;
        int rows = values.Length / columns;
        float[] transposed = new float[values.Length];
        for (int first = 0; first < rows; first += Band)
        {
            for (int column = 0; column < columns; column++)
            {
                for (int row = first; row < Math.Min(rows, first + Band); row++)
                {
                    transposed[(column * rows) + row] = values[(row * columns) + column];
                }
            }
        }

        return transposed;
    }
}
