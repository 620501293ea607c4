using System.Runtime.CompilerServices;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>
/// The closed-form estimators for sign codes. Each is a function of M, the query's weight where the signs differ:
/// with A the sum of |y|, T = A - 2 M.
/// </summary>
internal sealed class SignScorer : QueryScorer
{
    private const double RootHalfPi = 1.2533141373155003;

    // Weights are summed as multiples of 2^-36, exactly, so that the result is the same at any vector width.
    private const double Unit = 1.0 / (1L << 36);

    private readonly EstimatorKind _kind;
    private readonly long[] _weights;
    private readonly byte[] _signs;
    private readonly double _count;
    private readonly double _total;
    private readonly double _norm;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SignScorer(float[] y, EstimatorKind kind)
    {
        (_kind, _count) = (kind, y.Length);
        _signs = new byte[(y.Length + 7) / 8];
        CellKernels.PackSigns(y, _signs);
        _weights = new long[(y.Length + 63) / 64 * 64];
        long total = 0;
        double squares = 0;
        for (int j = 0; j < y.Length; j++)
        {
            total += _weights[j] = double.ConvertToIntegerNative<long>((Math.Abs(y[j]) / Unit) + 0.5);
            squares += (double)y[j] * y[j];
        }

        _total = total * Unit;
        _norm = Math.Max(Math.Sqrt(_count * squares), Unit);
        Signs = new SignWeights(y, threshold => _total - (2 * MaxMismatch(kind, threshold)));
    }

    public override SignWeights Signs { get; }

    public override double Estimate(ReadOnlySpan<byte> code) => FromMismatch(_kind, Unit * MismatchKernel.Sum(code[.._signs.Length], _signs, _weights, InstructionSets.Best));

    private double FromMismatch(EstimatorKind kind, double m) => kind switch
    {
        EstimatorKind.MismatchNormalized => 1 - (2 * RootHalfPi * m / _norm),
        EstimatorKind.Mismatch => 1 - (2 * RootHalfPi * m / _count),
        EstimatorKind.Normalized => RootHalfPi * (_total - (2 * m)) / _norm,
        EstimatorKind.Linear => RootHalfPi * (_total - (2 * m)) / _count,
        EstimatorKind.Collision => double.CosPi(m / _count) + 0.0,
        _ => Combined(m),
    };

    private double Combined(double m)
    {
        // Negating the stored row swaps the weight that differs with the weight that agrees.
        double strongest = FromMismatch(EstimatorKind.Mismatch, Math.Min(m, _total - m));
        return strongest <= SignModel.Crossover ? FromMismatch(EstimatorKind.Normalized, m) : 2 * m <= _total ? strongest : -strongest;
    }

    // The inverse of FromMismatch; for Combined, a bound.
    private double MaxMismatch(EstimatorKind kind, double threshold) => kind switch
    {
        EstimatorKind.MismatchNormalized => (1 - threshold) * _norm / (2 * RootHalfPi),
        EstimatorKind.Mismatch => (1 - threshold) * _count / (2 * RootHalfPi),
        EstimatorKind.Normalized => (_total - (threshold * _norm / RootHalfPi)) / 2,
        EstimatorKind.Linear => (_total - (threshold * _count / RootHalfPi)) / 2,
        EstimatorKind.Collision => _count * double.AcosPi(Math.Clamp(threshold, -1, 1)),
        _ when threshold < -SignModel.Crossover => _total,
        _ => Math.Max(MaxMismatch(EstimatorKind.Mismatch, threshold), MaxMismatch(EstimatorKind.Normalized, threshold)),
    };
}
