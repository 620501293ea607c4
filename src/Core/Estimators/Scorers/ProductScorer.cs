using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using SignFull.Core.Codings;
using SignFull.Core.Common;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>The estimators that need only sums of products: Linear and Normalized on levels or values, and Mle for Full.</summary>
/// <param name="levels">The stored coding's levels at variance 1; null for Full.</param>
/// <param name="query">The query's projections, or its levels at variance 1.</param>
internal sealed class ProductScorer(Codec stored, double[]? levels, double[] query, EstimatorKind kind, double gain) : QueryScorer
{
    private readonly double _querySquares = TensorPrimitives.Dot(query, query);

    public override double Estimate(ReadOnlySpan<byte> code)
    {
        if (levels is null)
        {
            using var values = new Rented<double>(query.Length);
            TensorPrimitives.ConvertTruncating(stored.ReadValues(code), values.Span);
            return FromValues(values.Span);
        }

        using var cells = new Rented<int>(query.Length);
        stored.ReadCells(code, cells.Span);
        return FromCells(cells.Span);
    }

    public double FromCells(ReadOnlySpan<int> cells)
    {
        using var values = new Rented<double>(query.Length);
        CellKernels.LookUp(levels!, cells, values.Span, InstructionSets.Best);
        return FromValues(values.Span);
    }

    // The likelihood's cubic, in means. Of its real roots the likeliest has the sign of xy, and is the only one between 0 and that end.
    private static double Likeliest(double xy, double squares)
    {
        double product = Math.Abs(xy);
        double Cubic(double rho) => ((((rho - product) * rho) + squares - 1) * rho) - product;
        return Math.Sign(xy) * (squares - (2 * product) < 1e-14 ? 1 : Brent.FindRoot(Cubic, 0, 1, accuracy: 1e-13));
    }

    private double FromValues(ReadOnlySpan<double> x)
    {
        double xy = TensorPrimitives.Dot(x, query);
        if (kind == EstimatorKind.Linear || xy == 0)
        {
            return gain * xy / x.Length;
        }

        double xx = TensorPrimitives.Dot(x, x);
        return kind == EstimatorKind.Normalized ? gain * xy / Math.Sqrt(xx * _querySquares) : Likeliest(xy / x.Length, (xx + _querySquares) / x.Length);
    }
}
