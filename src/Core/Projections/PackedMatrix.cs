using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Projections;

/// <summary>Vectors held in slivers, ready to be dotted with many rows. Features past their dimension are passed over.</summary>
internal sealed class PackedMatrix : IProjector
{
    private readonly float[] _slivers;

    /// <param name="vectors">One after another, each <paramref name="dimension"/> long.</param>
    public PackedMatrix(ReadOnlySpan<float> vectors, int dimension)
    {
        (Count, Dimension) = (vectors.Length / dimension, dimension);
        _slivers = new float[(Count + SliverWidth - 1) / SliverWidth * SliverWidth * dimension];
        for (int vector = 0; vector < Count; vector++)
        {
            (int sliver, int column) = Math.DivRem(vector, SliverWidth);
            Span<float> target = _slivers.AsSpan((sliver * SliverWidth * dimension) + column);
            for (int i = 0; i < dimension; i++)
            {
                target[i * SliverWidth] = vectors[(vector * dimension) + i];
            }
        }
    }

    public int Count { get; }

    public int Dimension { get; }

    public void Project(VectorBatch rows, int start, int count, Span<float> y)
    {
        bool ready = rows.Dimension == Dimension;
        using var dense = new AlignedFloats(ready ? 0 : Math.Min(count, BlockRows) * Dimension);
        for (int first = 0; first < count; first += BlockRows)
        {
            int block = Math.Min(BlockRows, count - first);
            for (int row = 0; !ready && row < block; row++)
            {
                rows.CopyDense(start + first + row, dense.Span.Slice(row * Dimension, Dimension));
            }

            ProjectBlock(ready ? rows.Buffer.Span[((start + first) * Dimension)..] : dense.Span, block, y.Slice(first * Count, block * Count));
        }
    }

    private void ProjectBlock(ReadOnlySpan<float> rows, int count, Span<float> y)
    {
        y.Clear();
        for (int feature = 0; feature < Dimension; feature += SliverDepth)
        {
            int depth = Math.Min(SliverDepth, Dimension - feature);
            for (int column = 0; column < Count; column += SliverWidth)
            {
                ReadOnlySpan<float> sliver = _slivers.AsSpan((column * Dimension) + (feature * SliverWidth), depth * SliverWidth);
                Best.AddProduct(rows[feature..], Dimension, count, sliver, y[column..], Count, Count - column);
            }
        }
    }
}
