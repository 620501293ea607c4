using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Tests.Estimators;

/// <summary>A few cosines for every combination. The Papers benchmark runs the whole grid.</summary>
public class CalibrationTests
{
    [Theory]
    [MemberData(nameof(Combinations.Pairs), MemberType = typeof(Combinations))]
    public void SimulationAgreesWithTheTheory(string pair)
    {
        foreach (EstimatorChoice choice in Combinations.Choices(pair))
        {
            Moments theory = ErrorModel.For(choice).At(0.8);
            SimulatedError measured = new Simulation(choice, 512, 1).Run(0.8, 2500, 0.95, new Work());

            Assert.InRange(measured.Variance * 512 / theory.VarianceFactor, 0.9, 1.1);
            Assert.Equal(theory.Bias, measured.Bias, 0.1 * Math.Sqrt((theory.VarianceFactor / 512) + (theory.Bias * theory.Bias)));
        }
    }

    [Theory]
    [MemberData(nameof(Combinations.Pairs), MemberType = typeof(Combinations))]
    public void IntervalsCoverTheTruth(string pair)
    {
        foreach (EstimatorChoice choice in Combinations.Choices(pair))
        {
            var simulation = new Simulation(choice, 128, 1);
            Assert.All((double[])[choice.Stored.BinWidth is null ? -0.9 : 0, 0.4, 0.99], rho => Assert.InRange(simulation.Run(rho, 1500, 0.95, new Work()).Coverage, 0.92, 0.98));
        }
    }

    [Theory]
    [InlineData("Sign", "MismatchNormalized", 1)]
    [InlineData("Sign", "Collision", 1)]
    [InlineData("Sign", "Mle", 1)]
    [InlineData("Sign", "Linear", 1.2)]
    [InlineData("LloydMax:3 LloydMax:3", "Mle", 1)]
    [InlineData("Uniform:0.75", "Collision", 1)]
    public void AnEstimateOfOneStillHasAnInterval(string pair, string kind, double raw)
    {
        (double lower, double upper) = new GaussianEstimator(Combinations.Choice(pair, kind), 256, 1).Interval(raw, 0.95);
        Assert.InRange(lower, 0.9, 1 - 1e-6);
        Assert.Equal(1, upper);
    }

    [Fact]
    public void SimulationDoesNotDependOnThreads()
    {
        var simulation = new Simulation(Combinations.Choice("Sign", "Auto"), 1000, 7);
        Assert.Equal(simulation.Run(0.5, 300, 0.9, new Work { Threads = 1 }), simulation.Run(0.5, 300, 0.9, new Work { Threads = 3 }));
    }

    [Fact]
    public void MisorderingMatchesIndependentDraws()
    {
        const int K = 128, Trials = 3000;
        var random = new Random(1);
        EstimatorChoice choice = Combinations.Choice("LloydMax:2", "Normalized", biased: true);
        var estimator = new GaussianEstimator(choice, K, 1);
        double Draw(double rho) => Combinations.Draw(random, K, rho) is var (x, y) ? estimator.ForProjections(y).Estimate(estimator.Stored.Encode(x)) : 0;
        double wrong = Enumerable.Range(0, Trials).Count(_ => Draw(0.7) > Draw(0.75)) / (double)Trials;

        Assert.Equal(wrong, Ranking.MisorderProbability(ErrorModel.For(choice), 0.7, 0.75, 0, K), 0.02);
    }

    [Fact]
    public void PlansKeepTheirPromise()
    {
        var random = new Random(2);
        foreach (Plan plan in new Planner(0.9, 0.03, 0.9).Plans(new Work()).Where(plan => plan.Choice.Stored.Bits <= 4 || plan.Choice.Stored == Coding.Full))
        {
            var estimator = new GaussianEstimator(plan.Choice, (int)plan.ProjectionCount, 1);
            int within = Enumerable.Range(0, 600).Select(_ => Combinations.Draw(random, (int)plan.ProjectionCount, 0.9))
                .Count(draw => Math.Abs(estimator.ForProjections(draw.Y).Estimate(estimator.Stored.Encode(draw.X)) - 0.9) <= 0.03);
            Assert.InRange(within / 600.0, 0.86, 0.94);
        }
    }
}
