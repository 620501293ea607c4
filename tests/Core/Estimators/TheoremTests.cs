using SignFull.Core.Codings;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Tests.Estimators;

/// <summary>The asymmetric paper's theorems about E(Q1(x) Q2(y)), which is the mean of the biased Linear estimator.</summary>
public class TheoremTests
{
    // The paper's bounds assume exact borders, and some are equalities at a cosine of 1.
    private const double Slack = 1e-8;

    private static readonly double[] _cosines = [.. Enumerable.Range(-20, 41).Select(i => i / 20.0)];

    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 5)]
    [InlineData(2, 3)]
    [InlineData(4, 2)]
    [InlineData(3, 3)]
    public void Theorem4BoundsTheBias(int bits, int queryBits)
    {
        double d1 = Distortion(bits), d2 = Distortion(queryBits);
        Assert.All(Means(bits, queryBits), (mean, i) =>
        {
            double rho = _cosines[i], first = Math.Sqrt(d1 * d2 * (1 - d1) * (1 - d2)) * Math.Pow(Math.Abs(rho), 3), second = (d1 + d2 - (d1 * d2)) * Math.Abs(rho);
            Assert.InRange(Math.Abs(mean - ((1 - d1) * (1 - d2) * rho)), 0, first + Slack);
            Assert.InRange(Math.Abs(mean - rho), second - first - Slack, second + first + Slack);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void Theorem5TightensItForEqualWidths(int bits)
    {
        double d = Distortion(bits);
        Assert.All(Means(bits, bits), (mean, i) =>
        {
            double size = Math.Abs(_cosines[i]), most = ((2 * d) - (d * d)) * size;
            Assert.InRange(Math.Abs(mean - _cosines[i]), most - (d * (1 - d) * Math.Pow(size, 3)) - Slack, most + Slack);
        });
    }

    [Fact]
    public void Theorem7TheMeanRisesWithTheCosine()
    {
        for (int bits = 1; bits <= 4; bits++)
        {
            for (int queryBits = 1; queryBits <= 4; queryBits++)
            {
                double[] means = Means(bits, queryBits);
                Assert.All(means.Zip(means.Skip(1)), step => Assert.True(step.First < step.Second));
            }
        }
    }

    private static double Distortion(int bits) => 1 - Coding.Create(CodingKind.LloydMax, bits).Cells.Energy;

    private static double[] Means(int bits, int queryBits)
    {
        var model = ErrorModel.For(EstimatorChoice.Of(Coding.Create(CodingKind.LloydMax, bits), Coding.Create(CodingKind.LloydMax, queryBits), EstimatorKind.Linear, biased: true));
        return [.. _cosines.Select(rho => rho + model.At(rho).Bias)];
    }
}
