using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Tests.Estimators;

/// <summary>The expected values come from integrations that share no code or method with the product.</summary>
public class VarianceFactorTests
{
    // The collision codings start at a cosine of 0.
    [Theory]
    [InlineData("Sign", "Collision", new[] { 0.2305683, 1.644934, 2.467401, 2.253332, 1.644934, 0.7648339, 0.2305683, 0.008450056 })]
    [InlineData("Sign", "Linear", new[] { 0.7607963, 1.320796, 1.570796, 1.508296, 1.320796, 1.008296, 0.7607963, 0.5906963 })]
    [InlineData("Sign", "Normalized", new[] { 0.2018963, 1.008296, 1.570796, 1.418453, 1.008296, 0.4809526, 0.2018963, 0.08114234 })]
    [InlineData("Sign", "Mismatch", new[] { 2.555733, 2.804816, 2.141593, 1.589609, 0.9783697, 0.3908118, 0.1074518, 0.003665574 })]
    [InlineData("Sign", "MismatchNormalized", new[] { 0.4258335, 1.117316, 1.641593, 1.48414, 1.04087, 0.441593, 0.1195518, 0.003812584 })]
    [InlineData("Sign", "Combined", new[] { 0.1074518, 0.9783697, 1.570796, 1.418453, 0.9783697, 0.3908118, 0.1074518, 0.003665574 })]
    [InlineData("Sign", "Mle", new[] { 0.09888757, 0.9261486, 1.570796, 1.390281, 0.9261486, 0.3714358, 0.09888757, 0.003204542 })]
    [InlineData("Full", "Linear", new[] { 1.81, 1.25, 1, 1.0625, 1.25, 1.5625, 1.81, 1.9801 })]
    [InlineData("Full", "Normalized", new[] { 0.0361, 0.5625, 1, 0.8789062, 0.5625, 0.1914062, 0.0361, 0.00039601 })]
    [InlineData("Full", "Mle", new[] { 0.01994475, 0.45, 1, 0.8272059, 0.45, 0.1225, 0.01994475, 0.0001999949 })]
    [InlineData("LloydMax:2", "Linear", new[] { 1.367802, 1.205553, 1.133121, 1.151229, 1.205553, 1.296094, 1.367802, 1.417085 })]
    [InlineData("LloydMax:2", "Normalized", new[] { 0.06966632, 0.6648944, 1.133121, 1.004346, 0.6648944, 0.2553921, 0.06966632, 0.01305581 })]
    [InlineData("LloydMax:2", "Mle", new[] { 0.04228089, 0.5648507, 1.133121, 0.9613546, 0.5648507, 0.1832894, 0.04228089, 0.001432455 })]
    [InlineData("LloydMax:3", "Linear", new[] { 1.643385, 1.223315, 1.035784, 1.082667, 1.223315, 1.457729, 1.643385, 1.770981 })]
    [InlineData("LloydMax:3", "Normalized", new[] { 0.04412061, 0.5897151, 1.035784, 0.912548, 0.5897151, 0.2079101, 0.04412061, 0.002586308 })]
    [InlineData("LloydMax:3", "Mle", new[] { 0.02633271, 0.4824908, 1.035784, 0.8641538, 0.4824908, 0.1397769, 0.02633271, 0.0007194049 })]
    [InlineData("LloydMax:4", "Linear", new[] { 1.755791, 1.2399, 1.009592, 1.067169, 1.2399, 1.527785, 1.755791, 1.912492 })]
    [InlineData("LloydMax:4", "Normalized", new[] { 0.03808625, 0.5697446, 1.009592, 0.8879115, 0.5697446, 0.1957165, 0.03808625, 0.0007850179 })]
    [InlineData("LloydMax:4", "Mle", new[] { 0.02176585, 0.4591091, 1.009592, 0.8373032, 0.4591091, 0.1274116, 0.02176585, 0.0003603254 })]
    [InlineData("LloydMax:1 LloydMax:2", "Linear", new[] { 0.8893247, 1.520831, 1.779903, 1.716839, 1.520831, 1.173488, 0.8893247, 0.6238888 })]
    [InlineData("LloydMax:1 LloydMax:2", "Normalized", new[] { 0.305085, 1.294621, 1.779903, 1.659822, 1.294621, 0.6943182, 0.305085, 0.09249237 })]
    [InlineData("LloydMax:2 LloydMax:2", "Linear", new[] { 1.361389, 1.257458, 1.283964, 1.274348, 1.257458, 1.278527, 1.361389, 1.504964 })]
    [InlineData("LloydMax:2 LloydMax:2", "Normalized", new[] { 0.1475217, 0.8235557, 1.283964, 1.161566, 0.8235557, 0.3767134, 0.1475217, 0.04197311 })]
    [InlineData("LloydMax:2 LloydMax:4", "Linear", new[] { 1.369949, 1.207921, 1.14399, 1.159205, 1.207921, 1.296649, 1.369949, 1.42087 })]
    [InlineData("LloydMax:2 LloydMax:4", "Normalized", new[] { 0.07218482, 0.6775976, 1.14399, 1.01619, 0.6775976, 0.2638773, 0.07218482, 0.01145872 })]
    [InlineData("Uniform:0.75", "Collision", new[] { 16.84058, 8.197685, 3.001542, 0.566532, 0.07682195, 0.002258684 })]
    [InlineData("TwoBit:0.75", "Collision", new[] { 4.691252, 3.138888, 1.75485, 0.5516856, 0.1027593, 0.003131722 })]
    [InlineData("UniformOffset:0.75", "Collision", new[] { 16.8406, 8.197686, 3.001542, 0.566532, 0.07682195, 0.002258684 })]
    [InlineData("Uniform:2", "Collision", new[] { 4.174842, 3.239778, 1.778874, 0.6312584, 0.1797838, 0.006585342 })]
    [InlineData("TwoBit:2", "Collision", new[] { 4.173859, 3.236791, 1.776553, 0.6311171, 0.1798456, 0.006588812 })]
    [InlineData("UniformOffset:2", "Collision", new[] { 7.856201, 4.320175, 2.000137, 0.6594935, 0.1842161, 0.006689814 })]
    public void MatchesTheReferenceAtEverydayCosines(string pair, string kind, double[] expected) =>
        AssertFactors(pair, kind, new[] { -0.9, -0.5, 0, 0.25, 0.5, 0.75, 0.9, 0.99 }[^expected.Length..], expected);

    [Theory]
    [InlineData("LloydMax:1", "Linear", new[] { 0.5727953, 1.480796, 0.6298963, 0.5727953 })]
    [InlineData("LloydMax:1", "Normalized", new[] { 0.07179982, 1.353896, 0.1038391, 0.07179982 })]
    [InlineData("LloydMax:1", "Mle", new[] { 0.0001015636, 1.315152, 0.01656655, 0.0001015636 })]
    [InlineData("LloydMax:8", "Linear", new[] { 1.997637, 1.090005, 1.940559, 1.997637 })]
    [InlineData("LloydMax:8", "Normalized", new[] { 4.115452e-06, 0.8281375, 0.003495279, 4.115452e-06 })]
    [InlineData("LloydMax:8", "Mle", new[] { 2.076982e-06, 0.7597699, 0.001802084, 2.076982e-06 })]
    [InlineData("LloydMax:1 LloydMax:8", "Linear", new[] { 0.5728253, 1.48086, 0.6299292, 0.5728253 })]
    [InlineData("LloydMax:1 LloydMax:8", "Normalized", new[] { 0.07177456, 1.353982, 0.1038221, 0.07177456 })]
    [InlineData("LloydMax:1 LloydMax:8", "Mle", new[] { 0.0001033753, 1.31522, 0.01657682, 0.0001033753 })]
    [InlineData("LloydMax:5 LloydMax:5", "Linear", new[] { 1.972633, 1.091005, 1.909387, 1.972633 })]
    [InlineData("LloydMax:5 LloydMax:5", "Normalized", new[] { 5.440968e-05, 0.8327097, 0.003894282, 5.440968e-05 })]
    [InlineData("LloydMax:5 LloydMax:5", "Mle", new[] { 1.243442e-05, 0.7651321, 0.002076292, 1.243442e-05 })]
    [InlineData("LloydMax:8 LloydMax:7", "Linear", new[] { 1.996258, 1.090025, 1.939273, 1.996258 })]
    [InlineData("LloydMax:8 LloydMax:7", "Normalized", new[] { 4.578217e-06, 0.8282864, 0.003505681, 4.578217e-06 })]
    [InlineData("LloydMax:8 LloydMax:7", "Mle", new[] { 2.365636e-06, 0.7599484, 0.00181181, 2.365636e-06 })]
    [InlineData("Uniform:0.3", "Collision", new[] { 0.0002768768, 85.55858, 0.007490691, 2.962995e-05 })]
    [InlineData("Uniform:0.3 Uniform:0.3", "Mle", new[] { 2.962947e-05, 0.7743659, 0.002775793, 2.962947e-05 })]
    [InlineData("Uniform:0.3", "Mle", new[] { 1.215326e-05, 0.7670166, 0.002259168, 1.215326e-05 })]
    [InlineData("TwoBit:0.3", "Collision", new[] { 0.0002768768, 2.199204, 0.02449425, 9.24583e-05 })]
    [InlineData("TwoBit:0.3 TwoBit:0.3", "Mle", new[] { 8.801717e-05, 1.439834, 0.009787007, 8.801717e-05 })]
    [InlineData("TwoBit:0.3", "Mle", new[] { 3.487653e-05, 1.05607, 0.006228092, 3.487653e-05 })]
    [InlineData("UniformOffset:0.3", "Collision", new[] { 253.4496, 85.55858, 0.007490691, 2.962994e-05 })]
    [InlineData("Uniform:10", "Collision", new[] { 0.0002768768, 2.160853, 0.04202982, 0.0002768768 })]
    [InlineData("Uniform:10 Uniform:10", "Mle", new[] { 0.0002768768, 2.160853, 0.04202982, 0.0002768768 })]
    [InlineData("Uniform:10", "Mle", new[] { 0.0001015636, 1.315152, 0.01656655, 0.0001015636 })]
    [InlineData("TwoBit:10", "Collision", new[] { 0.0002768768, 2.160853, 0.04202982, 0.0002768768 })]
    [InlineData("TwoBit:10 TwoBit:10", "Mle", new[] { 0.0002768768, 2.160853, 0.04202982, 0.0002768768 })]
    [InlineData("TwoBit:10", "Mle", new[] { 0.0001015636, 1.315152, 0.01656655, 0.0001015636 })]
    [InlineData("UniformOffset:10", "Collision", new[] { 84.20655, 45.78362, 0.1805988, 0.001116998 })]
    public void MatchesTheReferenceAtTheExtremes(string pair, string kind, double[] expected) => AssertFactors(pair, kind, [-0.999, -0.3, 0.97, 0.999], expected);

    [Theory]
    [MemberData(nameof(Combinations.Pairs), MemberType = typeof(Combinations))]
    public void TheEndsAreLimits(string pair)
    {
        foreach (ErrorModel model in Combinations.Choices(pair).Select(ErrorModel.For))
        {
            foreach (int end in (int[])[-1, 1])
            {
                Moments at = model.At(end), near = model.At(end * (1 - 1e-13));
                Assert.Equal(near.VarianceFactor, at.VarianceFactor, 1e-5);
                Assert.Equal(near.Bias, at.Bias, 1e-5);
                Assert.True(model.RatioToSignSign(end) >= 0);
            }
        }
    }

    [Theory]
    [InlineData("Sign", "Linear", 0, 0.6366)]
    [InlineData("Sign", "Mismatch", 0, 0.8680)]
    [InlineData("Sign", "MismatchNormalized", 0, 0.6653)]
    [InlineData("Sign", "Mismatch", 1, 0.4244)]
    [InlineData("Sign", "MismatchNormalized", 1, 0.4244)]
    [InlineData("Sign", "Mle", 1, 0.3615)]
    [InlineData("Sign", "Collision", -1, 1)]
    [InlineData("Sign", "Linear", 1, double.PositiveInfinity)]
    [InlineData("LloydMax:2 LloydMax:2", "Normalized", 1, double.PositiveInfinity)]
    [InlineData("Full", "Mle", 1, 0)]
    public void RatiosToSignSignAreThePapers(string pair, string kind, double rho, double expected) =>
        Assert.Equal(expected, ErrorModel.For(Combinations.Choice(pair, kind)).RatioToSignSign(rho), 1e-4);

    [Theory]
    [MemberData(nameof(Combinations.Pairs), MemberType = typeof(Combinations))]
    public void StandardErrorsOfPairsFollowTheTheory(string pair)
    {
        foreach (EstimatorChoice choice in Combinations.Choices(pair))
        {
            var estimator = new GaussianEstimator(choice, 100, 1);
            foreach (double rho in (double[])[-0.93, 0.01, 0.6, 0.9993])
            {
                Moments exact = ErrorModel.For(choice).At(rho);
                Assert.Equal(1, estimator.StandardError(rho + exact.Bias) / Math.Sqrt(exact.VarianceFactor / 100), 2e-4);
            }
        }
    }

    private static void AssertFactors(string pair, string kind, double[] cosines, double[] expected)
    {
        var model = ErrorModel.For(Combinations.Choice(pair, kind));
        Assert.All(cosines, (rho, i) => Assert.Equal(1, model.At(rho).VarianceFactor / expected[i], 1e-5));
    }
}
