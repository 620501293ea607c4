using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>
/// Mle against a full-precision query: the cosine that maximizes the product of P(cell | y), where x given y is
/// N(rho y, 1 - rho^2). It works in z = atanh(rho), in which the likelihood is close to a parabola.
/// </summary>
internal sealed class RowLikelihoodScorer : QueryScorer
{
    private const double Tolerance = 1e-6;

    // Stands for infinity as the outer borders, so that arithmetic on them stays finite.
    private const double Far = 1000;

    private readonly Codec _stored;
    private readonly double[] _borders;
    private readonly ProductScorer _pilot;

    // Padded with zeros to whole vectors; the padding's cell is the whole line, which says nothing.
    private readonly double[] _y;

    /// <param name="pilot">The debiased Normalized estimator, for a first guess.</param>
    public RowLikelihoodScorer(Codec stored, float[] y, ProductScorer pilot)
    {
        (_stored, _pilot) = (stored, pilot);
        _borders = [-Far, .. stored.Coding.Cells.Borders, Far];
        _y = new double[(y.Length + Vector512<double>.Count - 1) / Vector512<double>.Count * Vector512<double>.Count];
        Array.Copy(y, _y, y.Length);
        Signs = stored.Coding.IsSign ? new SignWeights(y, LeastSum) : null;
    }

    public override SignWeights? Signs { get; }

    public override double Estimate(ReadOnlySpan<byte> code) => Estimate(code, double.NegativeInfinity);

    public override double Estimate(ReadOnlySpan<byte> code, double floor)
    {
        // The guess and the answer differ with a variance of V(Normalized) - V(Mle) over k. That factor is under
        // 0.15, and under rho^2, so this margin is more than seven deviations.
        double guess = _pilot.Estimate(code);
        bool mayFallShort = guess < floor && TrustsFloor(floor, _stored.ProjectionCount);
        if (mayFallShort && guess < floor - (Math.Min(0.5 + (7 * floor), 4) / Math.Sqrt(_stored.ProjectionCount)))
        {
            return double.NegativeInfinity;
        }

        using var buffer = new Rented<double>(2 * _y.Length);
        Span<double> lower = buffer.Span[.._y.Length], upper = buffer.Span[_y.Length..];
        ReadBorders(code, lower, upper);
        return AllInside(lower, upper, 1) ? 1
            : AllInside(lower, upper, -1) ? -1
            : mayFallShort && floor < 1 && Slope(lower, upper, Math.Atanh(floor) - 1e-5).Sum < 0 ? double.NegativeInfinity
            : Math.Tanh(Maximize(lower, upper, Math.Atanh(Math.Clamp(guess, -0.995, 0.995))));
    }

    /// <summary>Close to the estimate, at a hundredth of the cost.</summary>
    public double Guess(ReadOnlySpan<byte> code) => _pilot.Estimate(code);

    /// <summary>The estimate is over the floor if the likelihood is still rising just under it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override CellTest? TestFor(double floor, Lazy<SquaresRange> squares)
    {
        if (!TrustsFloor(floor, _stored.ProjectionCount))
        {
            return null;
        }

        (double rho, double sigma) = Angle.FromFisher(Math.Atanh(Math.Min(floor, HighestTestedFloor)) - 1e-5);
        var gains = new CellValues(_stored);
        for (int run = 0; run < gains.Runs; run++)
        {
            Span<Vector256<float>> own = gains.OfRun(run);
            var y = Vector512.Create(_y, run * CellValues.Run);
            Vector512<double> isUsed = Vector512.LessThan(
                Vector512<double>.Indices, Vector512.Create<double>(_stored.ProjectionCount - (run * CellValues.Run)));
            for (int cell = 0; cell < _borders.Length - 1; cell++)
            {
                Vector512<double> low = Vector512.Create(_borders[cell]), high = Vector512.Create(_borders[cell + 1]);
                Vector512<double> slopes = Slope(low, high, y, rho, sigma) & isUsed;
                own[cell] = Vector256.Narrow(slopes.GetLower(), slopes.GetUpper());
            }
        }

        return new(_stored, gains, needed: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadBorders(ReadOnlySpan<byte> code, Span<double> lower, Span<double> upper)
    {
        using var buffer = new Rented<int>(_stored.ProjectionCount);
        Span<int> cells = buffer.Span;
        _stored.ReadCells(code, cells);
        for (int j = 0; j < lower.Length; j++)
        {
            (lower[j], upper[j]) = j < cells.Length ? (_borders[cells[j]], _borders[cells[j] + 1]) : (-Far, Far);
        }
    }

    // The secant method on the slope, kept inside a bracket. The squared slopes give the first curvature.
    private double Maximize(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double z)
    {
        double low = -FisherGrid.Limit, high = FisherGrid.Limit;
        (double slope, double curvature) = Slope(lower, upper, z);
        for (int round = 0; slope != 0 && round < 100; round++)
        {
            (low, high) = slope > 0 ? (z, high) : (low, z);
            double next = z + Math.Clamp(slope / curvature, -1, 1);
            next = next >= low && next <= high ? next : (low + high) / 2;
            if (Math.Abs(next - z) < Tolerance)
            {
                return next;
            }

            (double nextSlope, double squares) = Slope(lower, upper, next);
            double secant = (slope - nextSlope) / (next - z);
            (z, slope, curvature) = (next, nextSlope, secant > 0 ? secant : squares);
        }

        return z;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Sum, double Squares) Slope(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, double z)
    {
        (double rho, double sigma) = Angle.FromFisher(z);
        ReadOnlySpan<Vector512<double>> ys = MemoryMarshal.Cast<double, Vector512<double>>(_y);
        ReadOnlySpan<Vector512<double>> lows = MemoryMarshal.Cast<double, Vector512<double>>(lower);
        ReadOnlySpan<Vector512<double>> highs = MemoryMarshal.Cast<double, Vector512<double>>(upper);
        Vector512<double> sum = Vector512<double>.Zero, squares = Vector512<double>.Zero;
        for (int i = 0; i < ys.Length; i++)
        {
            Vector512<double> term = Slope(lows[i], highs[i], ys[i], rho, sigma);
            sum += term;
            squares += term * term;
        }

        return (Vector512.Sum(sum), Vector512.Sum(squares));
    }

    // With a and b a cell's borders in standard units, d log P / dz = [phi(t) (rho t - sigma y)] from a to b, over Phi(b) - Phi(a).
    // Each cell is mirrored so that |a| <= b; where it lies wholly in the tail, phi(a) cancels, and nothing underflows.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Slope(
        Vector512<double> low, Vector512<double> high, Vector512<double> y, double rho, double sigma)
    {
        Vector512<double> zero = Vector512<double>.Zero, one = Vector512<double>.One, least = Vector512.Create(-200.0);
        double scale = 1 / sigma;
        Vector512<double> from = (low - (rho * y)) * scale, to = (high - (rho * y)) * scale;
        Vector512<double> mirrored = Vector512.LessThan(from + to, zero);
        Vector512<double> a = Vector512.ConditionalSelect(mirrored, -to, from),
            b = Vector512.ConditionalSelect(mirrored, -from, to);
        Vector512<double> drift = sigma * Vector512.ConditionalSelect(mirrored, -y, y);

        Vector512<double> near = StandardNormal.Mills(Vector512.Abs(a)), far = StandardNormal.Mills(b);
        Vector512<double> ratio = Vector512.Exp(Vector512.MaxNative(0.5 * (a - b) * (a + b), least));
        Vector512<double> density = StandardNormal.Peak * Vector512.Exp(Vector512.MaxNative(-0.5 * a * a, least));
        Vector512<double> change = (ratio * ((rho * b) - drift)) - ((rho * a) - drift);
        Vector512<double> holdsMean = Vector512.LessThan(a, zero);
        return Vector512.ConditionalSelect(holdsMean, density * change, change)
            / Vector512.ConditionalSelect(holdsMean, one - (density * (near + (ratio * far))), near - (ratio * far));
    }

    // Then the likelihood reaches 1 at that end.
    private bool AllInside(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, int sign)
    {
        for (int j = 0; j < _y.Length; j++)
        {
            if (sign * _y[j] < lower[j] || sign * _y[j] >= upper[j])
            {
                return false;
            }
        }

        return true;
    }

    // For signs, with c = rho / sigma and R = phi / Phi, the slope has the sign of the sum of |y| R(c |y|), less
    // |y| (R(c |y|) + R(-c |y|)) where the signs differ. R is convex, so that costs at least 2 R(0) |y|, which bounds M.
    private double LeastSum(double threshold)
    {
        if (threshold <= 0)
        {
            return double.NegativeInfinity;
        }

        (double rho, double sigma) = Angle.FromCosine(Math.Min(threshold, 1 - 1e-12));
        double total = 0, pull = 0;
        foreach (double y in _y)
        {
            double t = Math.Abs(y) * rho / sigma;
            total += Math.Abs(y);
            pull += Math.Abs(y) * StandardNormal.Density(t) / StandardNormal.Cdf(t);
        }

        return total - (pull / (2 * StandardNormal.Peak));
    }
}
