using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// Trained sign sketches, whose estimate is linear in the product, as <see cref="Correction"/> states.
/// </summary>
internal sealed class SignClusters : SketchClusters
{
    private readonly float[] _scales;
    private readonly float[] _offsets;

    public SignClusters(SketchSet stored, Work work)
        : base(stored, LevelField.Run(0, stored.Sketcher.Matrix.ProjectionCount, [-1, 1]), work)
    {
        (_scales, _offsets) = (new float[Layout.RowAt.Length], new float[Layout.RowAt.Length]);
        byte[] code = new byte[ByteCount];
        for (int slot = 0; slot < _scales.Length; slot++)
        {
            CopyCode(slot, code);
            (_, _scales[slot], _offsets[slot]) = Correction.Read(code.AsSpan(^Correction.ByteCount));
        }
    }

    public override ClusterQuery AsQuery(QueryScorer scorer, double floor) =>
        new SignQuery(this, (TrainedScorer)scorer) { Floor = floor };

    protected override float Scale(ReadOnlySpan<byte> code) => Correction.Read(code[^Correction.ByteCount..]).Scale;

    private sealed class SignQuery(SignClusters stored, TrainedScorer scorer) : ClusterQuery
    {
        /// <summary>More than the float sum of the weights can be off by.</summary>
        private readonly float _sumSlack =
            TensorPrimitives.SumOfMagnitudes(scorer.Weights) * (stored.Width + 8) * 6e-8f;

        private float _centroidDot;

        public override ReadOnlySpan<float> CentroidDots => scorer.Dots;

        public override void Enter(int cluster, Span<float> weights)
        {
            _centroidDot = scorer.Dots[cluster];
            scorer.Weights.CopyTo(weights);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Bound(int slot, Span<float> products)
        {
            UnpackKernel.Rescale(products, 1, _sumSlack);
            TensorPrimitives.MultiplyAdd(
                products, stored._scales.AsSpan(slot, products.Length), stored._offsets.AsSpan(slot, products.Length),
                    products);
            UnpackKernel.Rescale(products, 1, _centroidDot + (float)(4 * TrainedScorer.Rounding));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override double Score(int slot, float bound)
        {
            Span<byte> code = stackalloc byte[stored.ByteCount];
            stored.CopyCode(slot, code);
            return scorer.Estimate(code);
        }
    }
}
