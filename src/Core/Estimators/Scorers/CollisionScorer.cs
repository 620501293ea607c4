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

    public override CellTest? TestFor(double floor, Lazy<SquaresRange> squares)
    {
        // Estimates fall as more cells differ.
        (int allowed, int tooMany) = (0, queryCells.Length + 1);
        while (tooMany - allowed > 1)
        {
            int middle = (allowed + tooMany) / 2;
            (allowed, tooMany) = table[middle] >= floor ? (middle, tooMany) : (allowed, middle);
        }

        var gains = new CellValues(stored);
        for (int j = 0; j < queryCells.Length; j++)
        {
            gains[j, queryCells[j]] = 1;
        }

        return new(stored, gains, queryCells.Length - allowed);
    }
}
