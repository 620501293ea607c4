using System.Runtime.CompilerServices;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;
using static SignFull.Core.Projections.Kernels.GaussianEntries;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Projections;

/// <summary>Multiplies by a Gaussian matrix that is never held: entries are made as they are needed.</summary>
internal sealed class GaussianProjector(int projectionCount, long seed, ProjectionKernel kernel) : IProjector
{
    private readonly GaussianEntries _entries = new(seed);

    public void Project(VectorBatch rows, int start, int count, Span<float> y)
    {
        if (rows.IsSparse || count < TileRows)
        {
            for (int row = 0; row < count; row++)
            {
                Project(rows.Features(start + row), rows.Values(start + row), y.Slice(row * projectionCount, projectionCount));
            }

            return;
        }

        using var slivers = new AlignedFloats(SliverDepth * WindowWidth);
        for (int first = 0; first < count; first += BlockRows)
        {
            int block = Math.Min(BlockRows, count - first);
            ProjectBlock(rows.Buffer.Span[((start + first) * rows.Dimension)..], rows.Dimension, block, slivers.Span, y.Slice(first * projectionCount, block * projectionCount));
        }
    }

    /// <summary>Projects one row, which is dense if it has no <paramref name="features"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(ReadOnlySpan<uint> features, ReadOnlySpan<float> values, Span<float> y)
    {
        (int whole, int rest) = Math.DivRem(projectionCount, WindowWidth);
        for (int window = 0; window < whole; window++)
        {
            kernel.ProjectWindow(_entries, window, features, values, y[(window * WindowWidth)..]);
        }

        if (rest > 0)
        {
            Span<float> last = stackalloc float[WindowWidth];
            kernel.ProjectWindow(_entries, whole, features, values, last);
            last[..rest].CopyTo(y[(whole * WindowWidth)..]);
        }
    }

    private void ProjectBlock(ReadOnlySpan<float> rows, int dimension, int count, Span<float> slivers, Span<float> y)
    {
        y.Clear();
        for (int feature = 0; feature < dimension; feature += SliverDepth)
        {
            int depth = Math.Min(SliverDepth, dimension - feature);
            for (int column = 0; column < projectionCount; column += SliverWidth)
            {
                (int window, int offset) = Math.DivRem(column, WindowWidth);
                if (offset == 0)
                {
                    kernel.FillSlivers(_entries, window, feature, slivers);
                }

                kernel.AddProduct(rows[feature..], dimension, count, slivers.Slice(offset * SliverDepth, depth * SliverWidth), y[column..], projectionCount, projectionCount - column);
            }
        }
    }
}
