using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Training;
using SignFull.Core.Search.Reference;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// Reference rows in clusters of their own. A copy in 16 bits a number bounds the cosines, and the rows themselves
/// give them.
/// </summary>
internal sealed class VectorClusters : ClusteredRows
{
    private const int MaxClusters = 2048;
    private const int SampleRowsACluster = 32;
    private const int Rounds = 6;

    /// <summary>Bounds the sample of very long rows.</summary>
    private const int MaxSampleNumbers = 1 << 25;

    private readonly ReferenceRows _rows;
    private readonly short[][] _slivers;

    private VectorClusters(ReferenceRows rows, Centroids centroids, ClusterLayout layout, Work work)
        : base(centroids, layout, centroids.Rows.Dimension)
    {
        (_rows, _slivers) = (rows, new short[layout.RowAt.Length / SliverWidth][]);
        work.For(_slivers.Length, () => (Dense: new float[Width], Rounded: new short[SliverWidth * Width]),
            (sliver, scratch) =>
                _slivers[sliver] = Pack(sliver * SliverWidth, scratch.Dense, scratch.Rounded), "Indexing the rows");
    }

    public override double SafeReach => 1;

    /// <param name="width">No row has a feature beyond this.</param>
    public static VectorClusters Build(ReferenceRows rows, int width, Work work)
    {
        Centroids centroids = FindCentroids(rows, width, work);
        int[] clusterOf = new int[rows.Count];
        var contents = new UInt128[rows.Count];
        VisitDots(rows, centroids, (index, dots) =>
        {
            (VectorBatch batch, int row) = rows[index];
            clusterOf[index] = batch.IsBlank(row) ? ClusterLayout.None : centroids.Nearest(dots, out _);
            ulong features = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(batch.Features(row)));
            contents[index] = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(batch.Values(row)), (long)features);
        }, work, "Clustering the rows");
        return new(rows, centroids, new ClusterLayout(clusterOf, contents, centroids.Count), work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Unpack(int slot, int firstNumber, Span<float> sliver) =>
        UnpackKernel.Widen(_slivers[slot / SliverWidth].AsSpan(firstNumber * SliverWidth, sliver.Length), sliver,
            InstructionSets.Best);

    public override ClusterQuery?[] AsQueries(int[] rows, Work work) => AsQueries(_rows.Subset(rows), work);

    /// <summary>A blank row gives null.</summary>
    public ClusterQuery?[] AsQueries(ReferenceRows rows, Work work)
    {
        var queries = new ClusterQuery?[rows.Count];
        VisitDots(rows, Centroids, (index, dots) =>
        {
            RowVector vector = rows[index];
            queries[index] = vector.Batch.IsBlank(vector.Row) ? null : new VectorQuery(this, vector, dots.ToArray());
        }, work, step: null);
        return queries;
    }

    /// <summary>Gives each row's dot products with the centroids, on all threads.</summary>
    private static void VisitDots(
        ReferenceRows rows, Centroids centroids, Action<int, ReadOnlySpan<float>> visit, Work work, string? step)
    {
        int width = centroids.Rows.Dimension, run = Math.Clamp(rows.Count, 1, BlockRows);
        (float[] Dense, float[] Dots) NewScratch() => (new float[run * width], new float[run * centroids.Count]);
        work.For((rows.Count + run - 1) / run, NewScratch, (turn, scratch) =>
        {
            int first = turn * run, count = Math.Min(run, rows.Count - first);
            for (int i = 0; i < count; i++)
            {
                (VectorBatch batch, int row) = rows[first + i];
                batch.CopyDense(row, scratch.Dense.AsSpan(i * width, width));
            }

            centroids.Dots(VectorBatch.Dense(scratch.Dense, width), 0, count, scratch.Dots);
            for (int i = 0; i < count; i++)
            {
                visit(first + i, scratch.Dots.AsSpan(i * centroids.Count, centroids.Count));
            }
        }, step);
    }

    private static Centroids FindCentroids(ReferenceRows rows, int width, Work work)
    {
        if (rows.Count < ClusterSearch.MinRows)
        {
            return new Centroids(new float[width], width);
        }

        int clusters = Math.Min((int)Math.Sqrt(rows.Count), MaxClusters);
        int[] sample = rows.Sample(Math.Clamp(MaxSampleNumbers / width, 1, clusters * SampleRowsACluster));
        float[] values = GC.AllocateUninitializedArray<float>(sample.Length * width);
        work.For(
            sample.Length, i => rows[sample[i]].Batch.CopyDense(rows[sample[i]].Row, values.AsSpan(i * width, width)));
        return KMeans.Fit(VectorBatch.Dense(values, width), Math.Min(clusters, sample.Length), work, Rounds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private short[] Pack(int slot, float[] dense, short[] rounded)
    {
        Array.Clear(rounded);
        for (int i = 0; i < SliverWidth && Layout.RowAt[slot + i] != ClusterLayout.None; i++)
        {
            (VectorBatch batch, int row) = _rows[Layout.RowAt[slot + i]];
            batch.CopyDense(row, dense);
            UnpackKernel.Round(dense, rounded.AsSpan(i * Width, Width));
        }

        short[] sliver = GC.AllocateUninitializedArray<short>(rounded.Length, pinned: true);
        for (int number = 0, width = Width; number < width; number++)
        {
            Span<short> target = sliver.AsSpan(number * SliverWidth, SliverWidth);
            for (int i = 0, at = number; i < target.Length; i++, at += width)
            {
                target[i] = rounded[at];
            }
        }

        return sliver;
    }

    private sealed class VectorQuery(VectorClusters stored, RowVector vector, float[] dots) : ClusterQuery
    {
        /// <summary>
        /// What rounding can take from a product: half a step for each number of the row, and the error of the float
        /// sums.
        /// </summary>
        private float Slack => field = field > 0 ? field
            : (TensorPrimitives.SumOfMagnitudes(vector.Batch.Values(vector.Row)) * 0.51f / UnpackKernel.Unit)
                + ((stored.Width + 8) * 1.2e-7f);

        public override ReadOnlySpan<float> CentroidDots => dots;

        public override void Enter(int cluster, Span<float> weights) => vector.Batch.CopyDense(vector.Row, weights);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Bound(int slot, Span<float> products) =>
            UnpackKernel.Rescale(products, 1 / UnpackKernel.Unit, Slack);

        public override double Score(int slot, float bound) =>
            vector.Cosine(stored._rows[stored.Layout.RowAt[slot]]);
    }
}
