using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Theory;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Estimators;

/// <summary>The theory assumes normal projections. These tests take real rows through real matrices, one for each seed.</summary>
public class RealProjectionTests
{
    private const int Seeds = 3000;

    [Theory]
    [InlineData("dense")]
    [InlineData("sparse")]
    [InlineData("text")]
    public void MeanSquaredErrorsAreTheTheorys(string shape)
    {
        var random = new Random(1);
        double[] dense = [.. Enumerable.Range(0, 48).Select(_ => random.NextDouble() - 0.5)];
        VectorBatch rows = FeatureMap.Unfitted().Apply(shape switch
        {
            "dense" => RowBatch.FromVectors([dense, [.. dense.Select(value => value + random.NextDouble() - 0.5)]]),
            "sparse" => RowBatch.FromVectors([[3, 1], [2, 0.5]], [[7, 1_000_000], [7, 8]]),
            _ => RowBatch.FromText(["Name"], [["Margaret Hamilton, Boston"], ["Margret Hamilton, Bostn"]]),
        });

        foreach (EstimatorChoice choice in Combinations.Choices("Sign"))
        {
            Assert.InRange(MeanSquaredError(rows, 512, choice.Kind) * 512 / ErrorModel.For(choice).At(rows.Cosine(0, rows, 1)).VarianceFactor, 0.9, 1.1);
        }
    }

    [Fact]
    public void NearOneSignSignErrsThreeTimesAsMuch()
    {
        VectorBatch rows = FeatureMap.Unfitted().Apply(RowBatch.FromVectors([[1, 0], [0.99, Math.Sqrt(1 - (0.99 * 0.99))]]));
        Assert.InRange(MeanSquaredError(rows, 64, EstimatorKind.Collision) / MeanSquaredError(rows, 64, EstimatorKind.MismatchNormalized), 2.8, 3.8);
    }

    private static double MeanSquaredError(VectorBatch rows, int k, EstimatorKind kind)
    {
        double truth = rows.Cosine(0, rows, 1);
        double[] squares = new double[Seeds];
        new Work().For(Seeds, () => new float[k], (seed, y) =>
        {
            var sketcher = new Sketcher(Matrix.Gaussian(k, seed, FeatureMap.Unfitted()), Coding.Sign);
            byte[] code = new byte[sketcher.ByteCount];
            sketcher.Sketch(rows, 0, 1, code);
            sketcher.Matrix.Project(rows, 1, 1, y);
            squares[seed] = Math.Pow(Estimator.Create(sketcher, null, kind).ForQuery(rows, 1, y).Estimate(code) - truth, 2);
        });
        return squares.Average();
    }
}
