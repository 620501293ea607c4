using System.Numerics.Tensors;
using SignFull.Core.Codings;
using SignFull.Core.Common;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>Counts the projections whose cells differ, and gives the cosine at which that share is expected.</summary>
internal sealed class CollisionScorer(Codec stored, int[] queryCells, CollisionTable table) : QueryScorer
{
    public override double Estimate(ReadOnlySpan<byte> code)
    {
        using var cells = new Rented<int>(queryCells.Length);
        stored.ReadCells(code, cells.Span);
        return table[TensorPrimitives.HammingDistance<int>(cells.Span, queryCells)];
    }
}
