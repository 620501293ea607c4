using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Scorers;

namespace SignFull.Core.Tests.Estimators;

/// <summary>Holds each scorer against its formula, written as a plain loop.</summary>
public class ScorerTests
{
    [Fact]
    public void MismatchWeightsAddUpInEveryInstructionSet()
    {
        var random = new Random(0);
        for (int bytes = 0; bytes <= 40; bytes++)
        {
            byte[] code = new byte[bytes], other = new byte[bytes];
            random.NextBytes(code);
            random.NextBytes(other);
            long[] weights = [.. Enumerable.Range(0, (bytes + 7) / 8 * 64).Select(_ => random.NextInt64(1L << 40))];
            long expected = Enumerable.Range(0, 8 * bytes).Sum(j => weights[j] * (((code[j / 8] ^ other[j / 8]) >> (j % 8)) & 1));
            Assert.All(InstructionSets.Runnable, set => Assert.Equal(expected, MismatchKernel.Sum(code, other, weights, set)));
        }
    }

    [Fact]
    public void LevelsAddUpInEveryInstructionSet()
    {
        var random = new Random(0);
        for (int bits = 1; bits <= Quantizer.MaxBits; bits++)
        {
            var coding = Coding.Create(CodingKind.LloydMax, bits);
            float[] levels = coding.Cells.UnitLevels();
            for (int k = 1; k <= 100; k++)
            {
                (float[] x, float[] y) = Combinations.Draw(random, k, 0);
                double[] a = [.. x.Select(value => (double)levels[coding.Cells.CellOf(value)])], b = [.. y.Select(value => (double)value)];
                foreach (InstructionSet set in InstructionSets.Runnable)
                {
                    (double product, double squares) = LevelKernel.Sum(new Codec(coding, k, 1).Encode(x), bits, levels, b, set);
                    Assert.Equal(a.Zip(b, (p, q) => p * q).Sum(), product, 1e-12);
                    Assert.Equal(a.Sum(p => p * p), squares, 1e-12);
                }
            }
        }
    }

    [Fact]
    public void SignEstimatesFollowTheirFormulasAtEveryShortLength()
    {
        var random = new Random(1);
        for (int k = 1; k <= 200; k++)
        {
            (float[] x, float[] y) = Combinations.Draw(random, k, (2 * random.NextDouble()) - 1);
            double t = SignedSum(x, y), total = y.Sum(value => (double)Math.Abs(value)), n = Math.Sqrt(k * y.Sum(value => (double)value * value));
            double m = (total - t) / 2, root = Math.Sqrt(Math.PI / 2);
            double mismatch = 1 - (2 * root * m / k), mirror = -1 + (2 * root * (total - m) / k);

            Assert.Equal(Math.Cos(Math.PI * x.Where((value, j) => value >= 0 != y[j] >= 0).Count() / k), Estimate("Sign", "Collision", x, y), 1e-9);
            Assert.Equal(root * t / k, Estimate("Sign", "Linear", x, y), 1e-9);
            Assert.Equal(root * t / n, Estimate("Sign", "Normalized", x, y), 1e-9);
            Assert.Equal(mismatch, Estimate("Sign", "Mismatch", x, y), 1e-9);
            Assert.Equal(1 - (2 * root * m / n), Estimate("Sign", "MismatchNormalized", x, y), 1e-9);
            Assert.Equal(t >= 0 && mismatch > 0.4437 ? mismatch : t < 0 && mirror < -0.4437 ? mirror : root * t / n, Estimate("Sign", "Combined", x, y), 1e-9);
        }
    }

    [Theory]
    [InlineData("LloydMax:3")]
    [InlineData("LloydMax:1")]
    [InlineData("LloydMax:1 LloydMax:7")]
    [InlineData("LloydMax:6 LloydMax:2")]
    public void ProductsOfLevelsFollowTheirFormulas(string pair)
    {
        var random = new Random(2);
        EstimatorChoice choice = Combinations.Choice(pair, "Linear");
        Quantizer stored = choice.Stored.Cells, query = choice.Query?.Cells;
        foreach (int k in (int[])[1, 7, 64, 75])
        {
            (float[] x, float[] y) = Combinations.Draw(random, k, 0.7);
            double[] a = [.. x.Select(value => stored.Level(stored.CellOf(value)))], b = [.. y.Select(value => query?.Level(query.CellOf(value)) ?? value)];
            double dot = a.Zip(b, (p, q) => p * q).Sum(), cosine = dot / Math.Sqrt(a.Sum(p => p * p) * b.Sum(q => q * q)), xi = stored.Energy * (query?.Energy ?? 1);

            Assert.Equal(dot / k, Estimate(pair, "Linear", x, y, biased: true), 1e-6);
            Assert.Equal(dot / k / xi, Estimate(pair, "Linear", x, y), 1e-6);
            Assert.Equal(cosine, Estimate(pair, "Normalized", x, y, biased: true), 1e-6);
            Assert.Equal(cosine / Math.Sqrt(xi), Estimate(pair, "Normalized", x, y), 1e-6);
        }
    }

    [Theory]
    [InlineData("Sign")]
    [InlineData("Full")]
    [InlineData("LloydMax:8")]
    [InlineData("Uniform:2")]
    [InlineData("LloydMax:1 LloydMax:3")]
    [InlineData("TwoBit:0.75 TwoBit:0.75")]
    public void MleIsThePeakOfTheLikelihood(string pair)
    {
        var random = new Random(3);
        EstimatorChoice choice = Combinations.Choice(pair, "Mle");
        foreach (double truth in (double[])[-0.9, -0.2, 0.1, 0.6, 0.95])
        {
            (float[] x, float[] y) = Combinations.Draw(random, 61, truth);
            double peak = Math.Atanh(Estimate(pair, "Mle", x, y));
            double At(double z) => x.Select((value, j) => Math.Log(Likelihood(choice, value, y[j], Math.Tanh(z)))).Sum();
            Assert.All((double[])[-0.5, -0.001, 0.001, 0.5], shift => Assert.True(At(peak) > At(peak + shift)));
        }
    }

    [Theory]
    [MemberData(nameof(Combinations.Pairs), MemberType = typeof(Combinations))]
    public void EqualAndOppositeRowsReachTheEnds(string pair)
    {
        (_, float[] y) = Combinations.Draw(new Random(4), 300, 0);
        foreach (EstimatorChoice choice in Combinations.Choices(pair).Where(choice => choice.Kind is EstimatorKind.Mle or EstimatorKind.Collision or EstimatorKind.Combined))
        {
            Assert.Equal(1, Estimate(pair, choice.Kind.ToString(), y, y), 1e-6);
            Assert.Equal(-1, Estimate(pair, choice.Kind.ToString(), [.. y.Select(value => -value)], y), choice.Stored.Kind == CodingKind.UniformOffset ? 0.5 : 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Combinations.Pairs), MemberType = typeof(Combinations))]
    public void ShortcutsNeverLoseAMatchAndTinySketchesStayFinite(string pair)
    {
        var random = new Random(5);
        foreach (EstimatorChoice choice in Combinations.Choices(pair))
        {
            foreach (int k in (int[])[1, 3, 24, 200])
            {
                var estimator = new GaussianEstimator(choice, k, 1);
                for (int trial = 0; trial < 25; trial++)
                {
                    (float[] x, float[] y) = Combinations.Draw(random, k, Math.Cos(Math.PI * random.NextDouble()));
                    QueryScorer scorer = estimator.ForProjections(y);
                    byte[] code = estimator.Stored.Encode(x);
                    double raw = scorer.Estimate(code);
                    (double lower, double upper) = estimator.Interval(raw, 0.95);

                    Assert.True(double.IsFinite(raw + estimator.StandardError(raw)) && lower >= -1 && lower <= upper && upper <= 1, $"{choice.Kind} at k = {k}: {raw}");
                    Assert.Equal(raw, scorer.Estimate(code, floor: raw));
                    Assert.True(scorer.Signs is not { } signs || SignedSum(x, signs.Weights.ToArray()) >= signs.LeastSum(raw), $"{choice.Kind} at k = {k}: {raw}");
                }
            }
        }
    }

    private static double SignedSum(float[] x, float[] y) => x.Select((value, j) => value >= 0 ? (double)y[j] : -y[j]).Sum();

    private static double Estimate(string pair, string kind, float[] x, float[] y, bool biased = false)
    {
        var estimator = new GaussianEstimator(Combinations.Choice(pair, kind, biased), x.Length, 1);
        return estimator.ForProjections(y).Estimate(estimator.Stored.Encode(x));
    }

    private static double Likelihood(EstimatorChoice choice, double x, double y, double rho)
    {
        double sigma = Math.Sqrt(1 - (rho * rho));
        if (choice.Stored == Coding.Full)
        {
            return Normal.PDF(rho * y, sigma, x);
        }

        Quantizer stored = choice.Stored.Cells, query = choice.Query?.Cells;
        double Given(double value) => Normal.CDF(rho * value, sigma, stored.Upper(stored.CellOf(x))) - Normal.CDF(rho * value, sigma, stored.Lower(stored.CellOf(x)));
        return query is null ? Given(y)
            : Integrate.GaussLegendre(value => Normal.PDF(0, 1, value) * Given(value), Math.Max(query.Lower(query.CellOf(y)), -7), Math.Min(query.Upper(query.CellOf(y)), 7), 64);
    }
}
