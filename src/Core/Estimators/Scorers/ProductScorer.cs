using System.Numerics.Tensors;
using MathNet.Numerics.RootFinding;
using SignFull.Core.Codings;
using SignFull.Core.Common;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>The estimators that need only sums of products: Linear and Normalized on levels or values, and Mle for Full.</summary>
/// <param name="levels">The stored coding's levels at variance 1; null for Full.</param>
/// <param name="query">The query's projections, or its levels at variance 1.</param>
internal sealed class ProductScorer(Codec stored, float[]? levels, double[] query, EstimatorKind kind, double gain) : QueryScorer
{
    private readonly double _querySquares = TensorPrimitives.Dot(query, query);

    public override double Estimate(ReadOnlySpan<byte> code)
    {
        (double xy, double xx) = levels is null ? SumValues(code) : LevelKernel.Sum(code[..stored.ByteCount], stored.Coding.Bits, levels, query, InstructionSets.Best);
        return kind == EstimatorKind.Linear || xy == 0 ? gain * xy / query.Length
            : kind == EstimatorKind.Normalized ? gain * xy / Math.Sqrt(xx * _querySquares)
            : Likeliest(xy / query.Length, (xx + _querySquares) / query.Length);
    }

    public override CellTest? TestFor(double floor, Lazy<SquaresRange> squares)
    {
        if (levels is null || (kind == EstimatorKind.Normalized && floor <= 0))
        {
            return null;
        }

        // Normalized asks for xy of at least c sqrt(xx). Over the range of xx, the root is never below its chord.
        (double perSquare, double needed) = (0, floor * query.Length / gain);
        if (kind == EstimatorKind.Normalized)
        {
            double c = floor * Math.Sqrt(_querySquares) / gain, low = Math.Sqrt(squares.Value.Least),
                high = Math.Sqrt(squares.Value.Most);
            (perSquare, needed) = (c / (low + high), c * low * high / (low + high));
        }

        var gains = new CellValues(stored);
        for (int cell = 0; cell < stored.Coding.Cells.Count; cell++)
        {
            double level = levels[cell];
            for (int j = 0; j < query.Length; j++)
            {
                gains[j, cell] = (float)(level * (query[j] - (perSquare * level)));
            }
        }

        return new(stored, gains, needed);
    }

    // The likelihood's cubic, in means. Of its real roots the likeliest has the sign of xy, and is the only one between 0 and that end.
    private static double Likeliest(double xy, double squares)
    {
        double product = Math.Abs(xy);
        double Cubic(double rho) => ((((rho - product) * rho) + squares - 1) * rho) - product;
        return Math.Sign(xy) * (Cubic(1) < 1e-14 ? 1 : Brent.FindRoot(Cubic, 0, 1, accuracy: 1e-13));
    }

    private (double, double) SumValues(ReadOnlySpan<byte> code)
    {
        using var values = new Rented<double>(query.Length);
        TensorPrimitives.ConvertTruncating(stored.ReadValues(code), values.Span);
        return (TensorPrimitives.Dot<double>(values.Span, query), TensorPrimitives.Dot<double>(values.Span, values.Span));
    }
}
