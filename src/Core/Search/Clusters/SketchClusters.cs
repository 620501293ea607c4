using System.IO.Hashing;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// The sketches of a trained matrix, in the clusters that their codes name. They stay as small as they are stored.
/// </summary>
internal abstract class SketchClusters : ClusteredRows
{
    private readonly SketchSet _stored;
    private readonly LevelField[] _fields;

    /// <summary>For each sliver, its codes as <see cref="UnpackKernel.LookUp"/> takes them.</summary>
    private readonly byte[][] _slivers;

    protected SketchClusters(SketchSet stored, LevelField[] fields, Work work)
        : base(stored.Sketcher.Matrix.Model!.Centroids, Arrange(stored, work), fields.Length)
    {
        (_stored, _fields, ByteCount) = (stored, fields, stored.Sketcher.ByteCount);
        _slivers = new byte[Layout.RowAt.Length / SliverWidth][];
        work.For(_slivers.Length, sliver => _slivers[sliver] = Pack(sliver * SliverWidth), "Indexing the sketches");
    }

    /// <summary>Estimates can err, so no margin rules a cluster out for certain.</summary>
    public override double SafeReach => double.PositiveInfinity;

    protected TrainedModel Model => _stored.Sketcher.Matrix.Model!;

    protected int ByteCount { get; }

    public static SketchClusters Of(SketchSet stored, Work work) =>
        stored.Sketcher.Matrix.Model!.Levels is { } levels
            ? new LevelClusters(stored, levels, work)
            : new SignClusters(stored, work);

    /// <param name="scorer">From the estimator of this matrix.</param>
    public abstract ClusterQuery AsQuery(QueryScorer scorer, double floor);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Unpack(int slot, int firstNumber, Span<float> sliver) => UnpackKernel.LookUp(
        _slivers[slot / SliverWidth], _fields.AsSpan(firstNumber, sliver.Length / SliverWidth), sliver,
            InstructionSets.Best);

    /// <summary>The rows are gone, so what their codes decode to stands in for them.</summary>
    public override ClusterQuery?[] AsQueries(int[] rows, Work work)
    {
        int dimension = Model.Dimension;
        float[] values = new float[rows.Length * dimension];
        work.For(rows.Length, i => Decode(rows[i], values.AsSpan(i * dimension, dimension)));
        var decoded = VectorBatch.Dense(values, dimension);
        float[] y = Model.Projector.ProjectAll(decoded, Width, work), dots = Centroids.Dots(decoded, work);
        return [.. y.Chunk(Width).Zip(dots.Chunk(Centroids.Count),
            (projected, near) => AsQuery(TrainedEstimator.ForQuery(Model, projected, near), double.NegativeInfinity))];
    }

    /// <summary>What a code's levels are multiplied by to give the row's residual.</summary>
    protected abstract float Scale(ReadOnlySpan<byte> code);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void CopyCode(int slot, Span<byte> code)
    {
        byte[] sliver = _slivers[slot / SliverWidth];
        for (int i = 0, at = slot % SliverWidth; i < code.Length; i++, at += SliverWidth)
        {
            code[i] = sliver[at];
        }
    }

    private static ClusterLayout Arrange(SketchSet stored, Work work)
    {
        TrainedModel model = stored.Sketcher.Matrix.Model!;
        int[] clusterOf = new int[stored.Count];
        var contents = new UInt128[stored.Count];
        work.For(stored.BlockCount, () => new byte[stored.Sketcher.ByteCount], (block, code) =>
        {
            for (int row = stored.FirstIndex(block); row < stored.FirstIndex(block + 1); row++)
            {
                stored.CopyCode(row, code);
                clusterOf[row] = stored.IsLive(row) ? model.CentroidOf(code) : ClusterLayout.None;
                contents[row] = XxHash128.HashToUInt128(code);
            }
        });
        return new(clusterOf, contents, model.Centroids.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private byte[] Pack(int slot)
    {
        byte[] sliver = new byte[(ByteCount + 1) * SliverWidth];
        Span<byte> code = stackalloc byte[ByteCount];
        for (int column = 0; column < SliverWidth && Layout.RowAt[slot + column] != ClusterLayout.None; column++)
        {
            _stored.CopyCode(Layout.RowAt[slot + column], code);
            for (int i = 0; i < code.Length; i++)
            {
                sliver[(i * SliverWidth) + column] = code[i];
            }
        }

        return sliver;
    }

    private void Decode(int row, Span<float> vector)
    {
        byte[] code = new byte[ByteCount];
        _stored.CopyCode(row, code);
        Centroids.Rows.Values(Layout.ClusterOf[row]).CopyTo(vector);
        float scale = Scale(code);
        for (int i = 0; i < _fields.Length; i++)
        {
            ReadOnlySpan<float> direction = Model.Directions.AsSpan(i * vector.Length, vector.Length);
            TensorPrimitives.FusedMultiplyAdd(direction, scale * _fields[i].Read(code), vector, vector);
        }

        TensorPrimitives.Divide(vector, MathF.Sqrt(Math.Max(PortableMath.Dot(vector, vector), 1e-20f)), vector);
    }
}
