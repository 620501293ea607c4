using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Projections.Levels;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// Sketches in a <see cref="LevelCode"/>. The product gives a query's distance from a row within the coded
/// directions.
/// </summary>
internal sealed class LevelClusters : SketchClusters
{
    private readonly LevelCode _code;

    // For each slot, what LevelCode.Cosine takes.
    private readonly float[] _allowances;
    private readonly float[] _outsides;
    private readonly float[] _lengths;
    private readonly float[] _gains;

    public LevelClusters(SketchSet stored, LevelCode code, Work work)
        : base(stored, code.Fields, work)
    {
        int slots = Layout.RowAt.Length;
        _code = code;
        (_allowances, _outsides, _lengths, _gains) =
            (new float[slots], new float[slots], new float[slots], new float[slots]);
        work.For(slots / SliverWidth, () => new float[Width * SliverWidth], (sliver, levels) =>
            Describe(sliver * SliverWidth, levels));
    }

    public override ClusterQuery AsQuery(QueryScorer scorer, double floor) =>
        new LevelQuery(this, (LevelScorer)scorer) { Floor = floor };

    protected override float Scale(ReadOnlySpan<byte> code) => LevelCode.Scale(code);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Describe(int slot, float[] levels)
    {
        Unpack(slot, 0, levels);
        Span<float> squares = stackalloc float[SliverWidth];
        for (int column = 0; column < SliverWidth; column += Vector<float>.Count)
        {
            Vector<float> sums = default;
            for (int at = column; at < levels.Length; at += SliverWidth)
            {
                var some = new Vector<float>(levels, at);
                sums += some * some;
            }

            sums.CopyTo(squares[column..]);
        }

        Span<byte> header = stackalloc byte[LevelCode.HeaderBytes];
        for (int at = slot; at < slot + SliverWidth; at++)
        {
            CopyCode(at, header);
            _outsides[at] = LevelCode.Outside(header);
            (_lengths[at], _gains[at], _allowances[at]) = _code.Describe(header, squares[at - slot]);
        }
    }

    private sealed class LevelQuery(LevelClusters stored, LevelScorer scorer) : ClusterQuery
    {
        private ResidualLengths _lengths;

        public override ReadOnlySpan<float> CentroidDots => scorer.Dots;

        public override void Enter(int cluster, Span<float> weights) => _lengths = scorer.Residual(cluster, weights);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Bound(int slot, Span<float> products)
        {
            (LevelCode code, ResidualLengths own) = (stored._code, _lengths);
            Span<Vector<float>> bounds = MemoryMarshal.Cast<float, Vector<float>>(products);
            ReadOnlySpan<Vector<float>> gains = From(stored._gains, slot), lengths = From(stored._lengths, slot);
            ReadOnlySpan<Vector<float>> allowances = From(stored._allowances, slot),
                outsides = From(stored._outsides, slot);
            for (int i = 0; i < bounds.Length; i++)
            {
                bounds[i] = code.Cosine(own, gains[i] * bounds[i], lengths[i], allowances[i], outsides[i]);
            }
        }

        /// <summary>The bound is the estimate itself.</summary>
        public override double Score(int slot, float bound) => bound;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ReadOnlySpan<Vector<float>> From(float[] values, int slot) =>
            MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan(slot));
    }
}
