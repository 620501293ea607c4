using System.Diagnostics;
using MathNet.Numerics.Distributions;
using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using static System.FormattableString;

namespace SignFull.Benchmarks;

/// <summary>The cost of one estimate and of its error bars, against a plain loop that computes Normalized on 4-bit codes.</summary>
internal sealed class ScoringBenchmark : IBenchmark
{
    private const int K = 256;
    private const int Rows = 4000;

    public void Run(string[] arguments)
    {
        var normal = new Normal(new Random(1));
        float[][] rows = [.. Enumerable.Range(0, Rows + 1).Select(_ => normal.Samples().Take(K).Select(value => (float)value).ToArray())];
        float[] y = rows[Rows];
        Coding four = Coding.Create(CodingKind.LloydMax, 4), uniform = Coding.Create(CodingKind.Uniform);
        byte[][] Codes(Coding coding) => [.. rows.Take(Rows).Select(row => new Codec(coding, K, 1).Encode(row))];

        float[] levels = four.Cells.UnitLevels();
        double plain = Nanoseconds(Codes(four), code => PlainNormalized(code, four.Bits, levels, y));
        Console.WriteLine(Invariant($"Plain loop: {plain:F0} ns a pair\n"));
        Console.WriteLine("| Stored | Query | Estimator | ns a pair | Plain loop / this | With a threshold | Error bars |\n| --- | --- | --- | --- | --- | --- | --- |");
        foreach ((Coding stored, Coding? query, EstimatorKind kind) in new (Coding, Coding?, EstimatorKind)[]
        {
            (Coding.Sign, null, EstimatorKind.MismatchNormalized), (four, null, EstimatorKind.Normalized), (uniform, null, EstimatorKind.Collision),
            (Coding.Full, null, EstimatorKind.Mle), (four, four, EstimatorKind.Mle), (four, null, EstimatorKind.Mle),
        })
        {
            var estimator = new GaussianEstimator(EstimatorChoice.Of(stored, query, kind), K, 1);
            QueryScorer scorer = estimator.ForProjections(y);
            byte[][] codes = Codes(stored);
            double each = Nanoseconds(codes, code => scorer.Estimate(code)), floored = Nanoseconds(codes, code => scorer.Estimate(code, 0.8));
            double bars = Nanoseconds([.. codes.Select(code => scorer.Estimate(code))], raw => estimator.StandardError(raw) + estimator.Interval(raw, 0.95).Lower);
            Console.WriteLine(Invariant($"| `{stored}` | {(query is null ? "row" : "sketch")} | {kind} | {each:F0} | {plain / each:F1} | {floored:F0} | {bars:F0} |"));
        }
    }

    private static double PlainNormalized(byte[] code, int bits, float[] levels, float[] y)
    {
        double xy = 0, xx = 0;
        for (int j = 0; j < y.Length; j++)
        {
            double level = levels[(code[j * bits / 8] >> (j * bits % 8)) & ((1 << bits) - 1)];
            xy += level * y[j];
            xx += level * level;
        }

        return xy / Math.Sqrt(xx);
    }

    // The best pass in half a second, by which time the JIT has settled.
    private static double Nanoseconds<T>(T[] items, Func<T, double> score)
    {
        double best = double.MaxValue;
        for (var total = Stopwatch.StartNew(); total.ElapsedMilliseconds < 500;)
        {
            long start = Stopwatch.GetTimestamp();
            foreach (T item in items)
            {
                score(item);
            }

            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalNanoseconds / items.Length);
        }

        return best;
    }
}
