using System.Runtime.CompilerServices;
using static SignFull.Core.Projections.Kernels.GaussianEntries;

namespace SignFull.Core.Projections.Kernels;

/// <summary>The loops, written once for every width. Sums are named one by one because the JIT keeps only such locals in registers.</summary>
internal sealed unsafe class ProjectionKernel<TLanes, T> : ProjectionKernel
    where TLanes : struct, IFloatLanes<T>
    where T : unmanaged
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ProjectWindow(GaussianEntries entries, int window, ReadOnlySpan<uint> features, ReadOnlySpan<float> values, Span<float> y)
    {
        ulong key = entries.WindowKey(window);
        fixed (float* quantiles = entries.Quantiles, target = y[..WindowWidth])
        fixed (uint* signs = entries.Signs)
        {
            for (int lane = 0; lane < StepWidth; lane += TLanes.Count)
            {
                T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
                for (int i = 0; i < values.Length; i++)
                {
                    var place = new Place(key, i < features.Length ? features[i] : (uint)i);
                    float* from = quantiles + lane + place.Quantile;
                    T bits = TLanes.LoadBits(signs + lane + place.Sign, place.Flips);
                    T value = TLanes.Broadcast(values[i]);
                    s0 = TLanes.MultiplyAdd(TLanes.Negate(value, bits), TLanes.Load(from), s0);
                    s1 = TLanes.MultiplyAdd(TLanes.Negate(value, bits = TLanes.NextBit(bits)), TLanes.Load(from + StepWidth), s1);
                    s2 = TLanes.MultiplyAdd(TLanes.Negate(value, bits = TLanes.NextBit(bits)), TLanes.Load(from + (2 * StepWidth)), s2);
                    s3 = TLanes.MultiplyAdd(TLanes.Negate(value, bits = TLanes.NextBit(bits)), TLanes.Load(from + (3 * StepWidth)), s3);
                    s4 = TLanes.MultiplyAdd(TLanes.Negate(value, bits = TLanes.NextBit(bits)), TLanes.Load(from + (4 * StepWidth)), s4);
                    s5 = TLanes.MultiplyAdd(TLanes.Negate(value, bits = TLanes.NextBit(bits)), TLanes.Load(from + (5 * StepWidth)), s5);
                    s6 = TLanes.MultiplyAdd(TLanes.Negate(value, bits = TLanes.NextBit(bits)), TLanes.Load(from + (6 * StepWidth)), s6);
                    s7 = TLanes.MultiplyAdd(TLanes.Negate(value, TLanes.NextBit(bits)), TLanes.Load(from + (7 * StepWidth)), s7);
                }

                float* to = target + lane;
                TLanes.Store(s0, to);
                TLanes.Store(s1, to + StepWidth);
                TLanes.Store(s2, to + (2 * StepWidth));
                TLanes.Store(s3, to + (3 * StepWidth));
                TLanes.Store(s4, to + (4 * StepWidth));
                TLanes.Store(s5, to + (5 * StepWidth));
                TLanes.Store(s6, to + (6 * StepWidth));
                TLanes.Store(s7, to + (7 * StepWidth));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void FillSlivers(GaussianEntries entries, int window, int firstFeature, Span<float> slivers)
    {
        ulong key = entries.WindowKey(window);
        fixed (float* quantiles = entries.Quantiles, target = slivers[..(SliverDepth * WindowWidth)])
        fixed (uint* signs = entries.Signs)
        {
            for (int i = 0; i < SliverDepth; i++)
            {
                var place = new Place(key, (uint)(firstFeature + i));
                for (uint lane = 0; lane < StepWidth; lane += (uint)TLanes.Count)
                {
                    T bits = TLanes.LoadBits(signs + lane + place.Sign, place.Flips);
                    for (uint column = lane; column < WindowWidth; column += StepWidth, bits = TLanes.NextBit(bits))
                    {
                        float* to = target + (((column / SliverWidth * SliverDepth) + i) * SliverWidth) + (column % SliverWidth);
                        TLanes.Store(TLanes.Negate(TLanes.Load(quantiles + place.Quantile + column), bits), to);
                    }
                }
            }
        }
    }

    protected override void AddWholeSliver(ReadOnlySpan<float> rows, int rowStride, int count, ReadOnlySpan<float> sliver, Span<float> y, int yStride)
    {
        int depth = sliver.Length / SliverWidth;
        fixed (float* a = rows[..(((count - 1) * rowStride) + depth)], b = sliver, c = y[..(((count - 1) * yStride) + SliverWidth)])
        {
            for (int row = 0; row < count; row += TileRows)
            {
                for (int column = 0; column < SliverWidth; column += 2 * TLanes.Count)
                {
                    AddTile(a + (row * rowStride), rowStride, count - row - 1, b + column, depth, c + (row * yStride) + column, yStride);
                }
            }
        }
    }

    /// <summary>Six rows by two registers. Rows past <paramref name="last"/> repeat it, so a short tile needs no loop of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddTile(float* a, nint aStride, int last, float* b, nint depth, float* c, nint cStride)
    {
        int r1 = Math.Min(1, last), r2 = Math.Min(2, last), r3 = Math.Min(3, last), r4 = Math.Min(4, last), r5 = Math.Min(5, last);
        float* a1 = a + (r1 * aStride), a2 = a + (r2 * aStride), a3 = a + (r3 * aStride), a4 = a + (r4 * aStride), a5 = a + (r5 * aStride);
        float* c1 = c + (r1 * cStride), c2 = c + (r2 * cStride), c3 = c + (r3 * cStride), c4 = c + (r4 * cStride), c5 = c + (r5 * cStride);
        T s0 = TLanes.Load(c), t0 = TLanes.Load(c + TLanes.Count), s1 = TLanes.Load(c1), t1 = TLanes.Load(c1 + TLanes.Count);
        T s2 = TLanes.Load(c2), t2 = TLanes.Load(c2 + TLanes.Count), s3 = TLanes.Load(c3), t3 = TLanes.Load(c3 + TLanes.Count);
        T s4 = TLanes.Load(c4), t4 = TLanes.Load(c4 + TLanes.Count), s5 = TLanes.Load(c5), t5 = TLanes.Load(c5 + TLanes.Count);
        for (nint i = 0; i < depth; i++, b += SliverWidth)
        {
            T left = TLanes.Load(b), right = TLanes.Load(b + TLanes.Count);
            T value = TLanes.Broadcast(a[i]);
            s0 = TLanes.MultiplyAdd(value, left, s0);
            t0 = TLanes.MultiplyAdd(value, right, t0);
            value = TLanes.Broadcast(a1[i]);
            s1 = TLanes.MultiplyAdd(value, left, s1);
            t1 = TLanes.MultiplyAdd(value, right, t1);
            value = TLanes.Broadcast(a2[i]);
            s2 = TLanes.MultiplyAdd(value, left, s2);
            t2 = TLanes.MultiplyAdd(value, right, t2);
            value = TLanes.Broadcast(a3[i]);
            s3 = TLanes.MultiplyAdd(value, left, s3);
            t3 = TLanes.MultiplyAdd(value, right, t3);
            value = TLanes.Broadcast(a4[i]);
            s4 = TLanes.MultiplyAdd(value, left, s4);
            t4 = TLanes.MultiplyAdd(value, right, t4);
            value = TLanes.Broadcast(a5[i]);
            s5 = TLanes.MultiplyAdd(value, left, s5);
            t5 = TLanes.MultiplyAdd(value, right, t5);
        }

        StorePair(s0, t0, c);
        StorePair(s1, t1, c1);
        StorePair(s2, t2, c2);
        StorePair(s3, t3, c3);
        StorePair(s4, t4, c4);
        StorePair(s5, t5, c5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePair(T left, T right, float* target)
    {
        TLanes.Store(left, target);
        TLanes.Store(right, target + TLanes.Count);
    }
}
