using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;
using static SignFull.Core.Tests.Features.Maps;

namespace SignFull.Core.Tests.Features;

public class VectorFeatureTests
{
    private static readonly FitOptions s_standardize = new() { Standardize = true };

    [Theory]
    [InlineData(1e-320)]
    [InlineData(1e-170)]
    [InlineData(1e170)]
    [InlineData(4e307)]
    public void MagnitudeDoesNotMatter(double scale)
    {
        double[] row = [.. Enumerable.Range(0, 37).Select(i => (double)((i * 7 % 9) - 4))];
        VectorBatch vectors = FeatureMap.Unfitted().Apply(RowBatch.FromVectors([row, Array.ConvertAll(row, value => value * scale)]));
        Assert.Equal(vectors.Values(0), vectors.Values(1));
    }

    [Fact]
    public void EveryLengthAgreesWithAPlainLoop()
    {
        for (int length = 1; length < 70; length++)
        {
            double[] row = Rows(1, length, (_, random) => random.NextDouble() - 0.5)[0];
            double norm = Math.Sqrt(row.Sum(value => value * value));
            float[] unit = FeatureMap.Unfitted().Apply(RowBatch.FromVectors([row])).Values(0).ToArray();
            Assert.All(row.Zip(unit), pair => Assert.Equal(pair.First / norm, pair.Second, 1e-7));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASparseRowGivesTheFloatsOfItsDenseTwin(bool standardize)
    {
        double[][] rows = Rows(60, 41, (_, random) => random.Next(3) > 0 ? 0 : random.NextDouble() - 0.3);
        FitOptions options = Weighted("3", 2.5) with { Standardize = standardize };
        RowBatch denseRows = RowBatch.FromVectors(rows), sparseRows = RowBatch.FromVectors(
            rows.Select(row => Array.FindAll(row, value => value != 0)),
            rows.Select(row => Enumerable.Range(0, row.Length).Where(i => row[i] != 0).Select(i => (uint)i).ToArray()));
        VectorBatch dense = Fit(denseRows, options).Apply(denseRows), sparse = Fit(sparseRows, options).Apply(sparseRows);
        for (int row = 0; row < rows.Length; row++)
        {
            float[] expected = dense.Values(row).ToArray();
            Assert.Equal(Array.FindAll(expected, value => value != 0), sparse.Values(row));
            Assert.Equal(sparse.Features(row).ToArray().Select(feature => expected[feature]), sparse.Values(row).ToArray());
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-300)]
    [InlineData(1e300)]
    public void StandardizingGivesStandardScores(double scale)
    {
        RowBatch rows = RowBatch.FromVectors([[scale, 1000, 7], [scale, 3000, 7], [3 * scale, 1000, 7], [3 * scale, 3000, 7], [0, 0, 0]]);
        VectorBatch vectors = Fit(rows, s_standardize).Apply(rows);
        Assert.Equal([-MathF.Sqrt(0.5f), MathF.Sqrt(0.5f), 0], vectors.Values(1).ToArray(), (left, right) => Math.Abs(left - right) < 1e-6);
        Assert.True(vectors.IsBlank(4));
    }

    [Fact]
    public void EqualRowsStillMatchWhenStandardized()
    {
        RowBatch rows = RowBatch.FromVectors([[1, 2], [1, 2]]);
        VectorBatch vectors = Fit(rows, s_standardize).Apply(rows);
        Assert.Equal(1, vectors.Cosine(0, vectors, 1));
    }

    [Fact]
    public void WarnsOfASharedOffsetOrADominantColumnUnlessStandardized()
    {
        double[][] offset = Rows(50, 10, (_, random) => 20 + random.NextDouble());
        double[][] dominant = Rows(50, 10, (column, random) => (random.NextDouble() - 0.5) * (column == 6 ? 1000 : 1));
        Assert.Contains("offset", Assert.Single(Warnings(offset)), StringComparison.Ordinal);
        Assert.Contains("Column 7", Assert.Single(Warnings(dominant)), StringComparison.Ordinal);
        Assert.Empty(Warnings(offset, s_standardize));
        Assert.Empty(Warnings(dominant, Weighted("7", 0.001)));
        Assert.Empty(Warnings(Rows(50, 10, (_, random) => random.NextDouble())));
    }

    [Fact]
    public void RefusesToFillInHugeSparseRows() =>
        Assert.Equal(ErrorId.LimitExceeded, Assert.Throws<SignFullException>(() => Fit(RowBatch.FromVectors([[1.0]], [[4_000_000_000]]), s_standardize)).Id);

    private static double[][] Rows(int count, int dimension, Func<int, Random, double> value)
    {
        var random = new Random(dimension);
        return [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, dimension).Select(column => value(column, random)).ToArray())];
    }

    private static WarningList Warnings(double[][] rows, FitOptions? options = null)
    {
        var warnings = new WarningList();
        Fit(RowBatch.FromVectors(rows), options, warnings);
        return warnings;
    }

    private sealed class WarningList : List<string>, IWorkListener
    {
        public void OnWarning(string message) => Add(message);

        public void OnProgress(string step, long done, long total)
        {
        }

        public void OnInformation(string message) => Assert.Fail(message);

        public void OnError(SignFullException error) => throw error;
    }
}
