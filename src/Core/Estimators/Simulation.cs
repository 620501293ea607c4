using SignFull.Core.Common;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators;

/// <param name="Coverage">The share of intervals that held the true cosine.</param>
internal readonly record struct SimulatedError(double Bias, double MeanSquaredError, double Coverage)
{
    public double Variance => Math.Max(MeanSquaredError - (Bias * Bias), 0);
}

/// <summary>Measures an estimator on seeded normal projections, through the same coding and scoring as real rows.</summary>
internal sealed class Simulation(EstimatorChoice choice, int projectionCount, long seed)
{
    // Fixed, so that the sums do not depend on the number of threads.
    private readonly int _trialsATask = Math.Max((1 << 15) / projectionCount, 1);
    private readonly GaussianEstimator _estimator = new(choice, projectionCount, seed);

    /// <summary>The errors of raw estimates. Every estimator meets the same draws, so their differences are not noise.</summary>
    public SimulatedError Run(double rho, int trials, double confidence, Work work)
    {
        const int TasksARound = 1 << 12;
        var angle = Angle.FromCosine(rho);
        double errors = 0, squares = 0, covered = 0;
        for (long done = 0; done < trials; done += (long)TasksARound * _trialsATask)
        {
            var sums = new (double Errors, double Squares, int Covered)[Math.Min(TasksARound, ((trials - done - 1) / _trialsATask) + 1)];
            work.For(sums.Length, () => new float[2 * projectionCount], (task, buffer) =>
            {
                long first = done + ((long)task * _trialsATask);
                for (long trial = first; trial < Math.Min(first + _trialsATask, trials); trial++)
                {
                    work.Progress("Simulating", trial, trials);
                    double raw = Trial(angle, trial, buffer.AsSpan(0, projectionCount), buffer.AsSpan(projectionCount));
                    (double lower, double upper) = _estimator.Interval(raw, confidence);
                    sums[task].Errors += raw - rho;
                    sums[task].Squares += (raw - rho) * (raw - rho);
                    sums[task].Covered += lower <= rho && rho <= upper ? 1 : 0;
                }
            });
            errors += sums.Sum(sum => sum.Errors);
            squares += sums.Sum(sum => sum.Squares);
            covered += sums.Sum(sum => sum.Covered);
        }

        return new(errors / trials, squares / trials, covered / trials);
    }

    private double Trial(Angle angle, long trial, Span<float> x, Span<float> y)
    {
        // Marsaglia's polar method: a point in the unit disc gives two independent normals.
        ulong key = Mix.At(Mix.Scramble((ulong)seed), (ulong)trial), position = 0;
        for (int j = 0; j < x.Length;)
        {
            ulong bits = Mix.At(key, position++);
            double u = ((int)bits + 0.5) / (1L << 31), v = ((int)(bits >> 32) + 0.5) / (1L << 31), square = (u * u) + (v * v);
            if (square < 1)
            {
                double scale = Math.Sqrt(-2 * Math.Log(square) / square);
                (y[j], x[j]) = ((float)(scale * u), (float)(scale * ((angle.Rho * u) + (angle.Sigma * v))));
                j++;
            }
        }

        return _estimator.ForProjections(y).Estimate(_estimator.Stored.Encode(x));
    }
}
