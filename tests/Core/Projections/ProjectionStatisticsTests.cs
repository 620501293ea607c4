using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Kernels;
using SignFull.Core.Projections.Training;

namespace SignFull.Core.Tests.Projections;

public class ProjectionStatisticsTests
{
    private const int K = 512;

    private static readonly Work Work = new() { Threads = 1 };

    [Fact]
    public void TheTableHoldsNormalQuantilesOfVarianceOne()
    {
        float[] table = [.. new GaussianEntries(1).Quantiles[..^GaussianEntries.WindowWidth].Order()];
        Assert.Equal(1, table.Average(value => (double)value * value), 1e-6);
        Assert.All(table, (value, i) => Assert.Equal(Normal.InvCDF(0, 1, (i + 0.5) / table.Length), value, 1e-3));
    }

    /// <summary>Two entries are the hard case: nothing averages out a flaw in the table.</summary>
    [Theory]
    [InlineData(0.0, true)]
    [InlineData(0.7, true)]
    [InlineData(0.99, true)]
    [InlineData(0.9, false)]
    public void ErrorsOnRowsOfTwoEntriesAreThoseOfIndependentNormals(double cosine, bool overSeeds)
    {
        const int Trials = 4000;
        var fixedMatrix = Matrix.Gaussian(K, Matrix.DefaultSeed, FeatureMap.Unfitted());
        double collision = 0, linear = 0;
        for (uint trial = 0; trial < Trials; trial++)
        {
            uint feature = overSeeds ? 0 : trial;
            var rows = VectorBatch.Sparse(2, [0, 1, 3], [feature, feature, feature + 1], [1, (float)cosine, (float)Math.Sqrt(1 - (cosine * cosine))]);
            float[] y = (overSeeds ? Matrix.Gaussian(K, trial, FeatureMap.Unfitted()) : fixedMatrix).Project(rows, Work);
            collision += Math.Pow(Collision(y) - cosine, 2) / Trials;
            linear += Math.Pow(Linear(y) - cosine, 2) / Trials;
        }

        double angle = Math.Acos(cosine);
        Assert.InRange(K * collision / (angle * (Math.PI - angle) * (1 - (cosine * cosine))), 0.9, 1.1);
        Assert.InRange(K * linear / ((Math.PI / 2) - (cosine * cosine)), 0.9, 1.1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void NoTwoFeaturesOrProjectionsAreCorrelated(bool features)
    {
        const int Count = 400, Length = 4096;
        var entries = new GaussianEntries(Matrix.DefaultSeed);
        VectorBatch lines = VectorBatch.Dense([.. Enumerable.Range(0, Count * Length).Select(i => features ? entries[(uint)(i / Length), i % Length] : entries[(uint)(i % Length), i / Length])], Length);
        double[] scores = [.. lines.Dots(lines, Work).Where((_, i) => i / Count < i % Count).Select(dot => dot / Math.Sqrt(Length))];
        Assert.InRange(scores.Average(z => z * z), 0.97, 1.03);
        Assert.InRange(scores.Max(Math.Abs), 3.5, 5.5);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(100)]
    [InlineData(257)]
    [InlineData(511)]
    [InlineData(512)]
    public void OrthogonalDirectionsAreOrthogonalWithinEachSet(int dimension)
    {
        VectorBatch identity = VectorBatch.Dense([.. Enumerable.Range(0, dimension * dimension).Select(i => i % (dimension + 1) == 0 ? 1f : 0)], dimension);
        float[] columns = Matrix.Orthogonal(2 * dimension, 4, FeatureMap.Unfitted(), dimension).Project(identity, Work);
        VectorBatch[] sets = [.. Dense.Transpose(columns, 2 * dimension).Chunk(columns.Length / 2).Select(set => VectorBatch.Dense(set, dimension))];
        foreach (VectorBatch set in sets)
        {
            Assert.InRange(set.Dots(set, Work).Where((_, i) => i % (dimension + 1) != 0).Max(Math.Abs) / dimension, 0, 1e-5);
        }

        Assert.True(Math.Abs(TensorPrimitives.CosineSimilarity(sets[0].Values(0), sets[1].Values(0))) < 0.999);
    }

    [Theory]
    [InlineData(3, 3, 0.9)]
    [InlineData(257, 257, 0.7)]
    [InlineData(511, 511, 0.7)]
    [InlineData(300, 600, 1.2)]
    public void OrthogonalIsUnbiasedAndNoWorseThanGaussian(int rotated, int dimension, double mostRatio)
    {
        const int Trials = 400;
        const double Cosine = 0.6;
        var rows = VectorBatch.Sparse(2, [0, 1, 3], [0, 0, (uint)dimension - 1], [1, 0.6f, 0.8f]);
        double[] errors = [.. Enumerable.Range(0, Trials).Select(seed => Linear(Matrix.Orthogonal(K, seed, FeatureMap.Unfitted(), rotated).Project(rows, Work)) - Cosine)];
        double variance = ((Math.PI / 2) - (Cosine * Cosine)) / K;
        Assert.InRange(Math.Abs(errors.Average()), 0, 3 * Math.Sqrt(variance / Trials));
        Assert.InRange(errors.Average(error => error * error) / variance, 0.1, mostRatio);
    }

    private static double Collision(float[] y) => double.CosPi(Enumerable.Range(0, K).Count(j => (y[j] >= 0) != (y[K + j] >= 0)) / (double)K);

    private static double Linear(float[] y) => Math.Sqrt(Math.PI / 2) * Enumerable.Range(0, K).Sum(j => y[j] >= 0 ? y[K + j] : -y[K + j]) / K;
}
