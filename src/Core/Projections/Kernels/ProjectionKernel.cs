using System.Runtime.Intrinsics;
using SignFull.Core.Common;

namespace SignFull.Core.Projections.Kernels;

/// <summary>
/// The inner loops of projection, in one register width. Every sum is a chain of fused multiply-adds
/// in rising order of feature, so all widths give the same floats, as do a dense row and its sparse twin.
/// </summary>
internal abstract class ProjectionKernel
{
    /// <summary>A packed matrix is cut into slivers of this many columns, each stored feature by feature.</summary>
    public const int SliverWidth = 32;

    /// <summary>The features taken at a time, which makes a sliver 16 KB: half of a small L1 cache.</summary>
    public const int SliverDepth = 128;

    /// <summary>The rows that share each load from a sliver.</summary>
    public const int TileRows = 6;

    /// <summary>The rows that pass over a sliver before the next is loaded; they stay in the L2 cache.</summary>
    public const int BlockRows = 32 * TileRows;

    public static ProjectionKernel Best { get; } = For(InstructionSets.Best);

    public static ProjectionKernel For(InstructionSet set) => set switch
    {
        InstructionSet.Avx512 => new ProjectionKernel<FloatLanes512, Vector512<float>>(),
        InstructionSet.Avx2 => new ProjectionKernel<FloatLanes256, Vector256<float>>(),
        InstructionSet.Vector128 => new ProjectionKernel<FloatLanes128, Vector128<float>>(),
        _ => new ProjectionKernel<OneFloatLane, int>(),
    };

    /// <summary>Projects one row to one window of the Gaussian matrix. With no <paramref name="features"/> the row is dense.</summary>
    public abstract void ProjectWindow(GaussianEntries entries, int window, ReadOnlySpan<uint> features, ReadOnlySpan<float> values, Span<float> y);

    /// <summary>Writes out a window's entries for <see cref="SliverDepth"/> features, as slivers.</summary>
    public abstract void FillSlivers(GaussianEntries entries, int window, int firstFeature, Span<float> slivers);

    /// <summary>Adds rows times a sliver to the first <paramref name="width"/> columns of y.</summary>
    public void AddProduct(ReadOnlySpan<float> rows, int rowStride, int count, ReadOnlySpan<float> sliver, Span<float> y, int yStride, int width)
    {
        if (width >= SliverWidth)
        {
            AddWholeSliver(rows, rowStride, count, sliver, y, yStride);
            return;
        }

        Span<float> padded = stackalloc float[count * SliverWidth];
        for (int row = 0; row < count; row++)
        {
            y.Slice(row * yStride, width).CopyTo(padded[(row * SliverWidth)..]);
        }

        AddWholeSliver(rows, rowStride, count, sliver, padded, SliverWidth);
        for (int row = 0; row < count; row++)
        {
            padded.Slice(row * SliverWidth, width).CopyTo(y[(row * yStride)..]);
        }
    }

    protected abstract void AddWholeSliver(ReadOnlySpan<float> rows, int rowStride, int count, ReadOnlySpan<float> sliver, Span<float> y, int yStride);
}
