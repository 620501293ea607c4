using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Evaluation;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Evaluation;

public class TrialRunnerTests
{
    private const int Rows = 240, Top = 4, Projections = 96, Dimension = 24;
    private const double Threshold = 0.8;

    [Theory]
    [InlineData(false, "Sign", "MismatchNormalized")]
    [InlineData(false, "Sign", "Collision")]
    [InlineData(false, "LloydMax", "Mle")]
    [InlineData(true, "Sign", "MismatchNormalized")]
    [InlineData(true, "TwoBit", "Collision")]
    public void FiguresAreThoseOfAPlainLoopOverEveryPair(bool sparse, string codingName, string estimatorName)
    {
        double[][] rows = MakeRows();
        var table = new RowTable();
        foreach (double[][] part in rows.Chunk(100))
        {
            table.Add(ToBatch(part, sparse));
        }

        var work = new Work();
        var matrix = Matrix.Gaussian(Projections, 3, FeatureMap.Unfitted());
        var trial = new Trial(MatrixKind.Gaussian, Projections, Coding.Create(Enum.Parse<CodingKind>(codingName)), Enum.Parse<EstimatorKind>(estimatorName));
        var sample = new QuerySample(table, matrix.Features, 70, thinAt: null, 1, work);
        TrialResult result = new TrialRunner(new(sample, Top, [Threshold], work), 0.9, traceCurves: true, work).Run([trial], (_, _) => matrix).Single();

        VectorBatch vectors = matrix.Features.Apply(ToBatch(rows, sparse));
        var sketcher = new Sketcher(matrix, trial.Coding);
        var estimator = Estimator.Create(sketcher, null, trial.Estimator);
        byte[][] codes = [.. sketcher.Sketch(vectors, work).Chunk(sketcher.ByteCount)];
        float[][] projections = [.. matrix.Project(vectors, work).Chunk(Projections)];
        List<(double Exact, double Estimate)> all = [], nearest = [];
        int recalled = 0;
        foreach (int query in sample.QueryRows)
        {
            QueryScorer scorer = estimator.ForQuery(vectors, query, projections[query]);
            (double Exact, double Estimate)[] pairs = [.. Enumerable.Range(0, Rows).Where(row => row != query && rows[row].Any(value => value != 0))
                .Select(row => (Cosine(rows[query], rows[row]), scorer.Estimate(codes[row])))];
            all.AddRange(pairs);
            nearest.AddRange(pairs.OrderByDescending(pair => pair.Exact).Take(Top));
            recalled += pairs.OrderByDescending(pair => pair.Estimate).Take(Top).Count(pair => pair.Exact >= nearest[^1].Exact);
        }

        Assert.Equal(nearest.Average(pair => pair.Estimate - pair.Exact), result.Errors.Bias, 1e-6);
        Assert.Equal(Math.Sqrt(nearest.Average(pair => Math.Pow(pair.Estimate - pair.Exact, 2))), result.Errors.Rmse, 1e-6);
        Assert.Equal(Math.Sqrt(nearest.Average(pair => Math.Pow(estimator.StandardError(pair.Exact), 2))), result.Errors.PredictedRmse, 1e-6);
        Assert.Equal(nearest.Average(pair => estimator.Interval(pair.Estimate, 0.9) is var (lower, upper) && lower <= pair.Exact && pair.Exact <= upper ? 1 : 0), result.Errors.Coverage, 1e-9);
        Assert.Equal((double)recalled / nearest.Count, result.Errors.RecallAtK, 1e-9);
        Assert.Equal(new(all.Count(pair => pair.Estimate >= Threshold), all.Count(pair => Math.Min(pair.Estimate, pair.Exact) >= Threshold), all.Count(pair => pair.Exact >= Threshold)), result.Pairs);
        Assert.InRange(result.Pairs.Right, 20, result.Pairs.Found - 1);
        Assert.True(result.Curve[0].Found < result.Pairs.Found && result.Pairs.Found < result.Curve[^1].Found);
    }

    [Theory]
    [InlineData(0.5, 500)]
    [InlineData(1, 1000)]
    public void TheSampleShrinksOnlyWhereMostPairsAreOverTheThreshold(double threshold, int expected)
    {
        var table = new RowTable();
        table.Add(RowBatch.FromVectors(Enumerable.Range(0, 4000).Select(row => new[] { 1, 1, Math.Cos(row), Math.Sin(row), 1 + (row / 4000.0) })));
        Assert.InRange(new QuerySample(table, FeatureMap.Unfitted(), 1000, threshold, 1, new()).Queries.Count, expected, expected + 5);
    }

    /// <summary>Forty clusters of rows that are one third zeros, with a blank row now and then.</summary>
    private static double[][] MakeRows()
    {
        static double Noise(int key, int column) => Mix.ToUnit(Mix.At((ulong)key, (ulong)column)) - 0.5;
        return [.. Enumerable.Range(0, Rows).Select(row => Enumerable.Range(0, Dimension)
            .Select(column => row % 37 == 5 || Noise(-1 - (row % 40), column) > 0.17 ? 0 : Noise(row % 40, column) + (0.5 * Noise(1000 + row, column))).ToArray())];
    }

    private static RowBatch ToBatch(double[][] rows, bool sparse) => sparse
        ? RowBatch.FromVectors(rows.Select(row => row.Where(value => value != 0).ToArray()), rows.Select(row => row.Index().Where(entry => entry.Item != 0).Select(entry => (uint)entry.Index).ToArray()))
        : RowBatch.FromVectors(rows);

    private static double Cosine(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum() / Math.Sqrt(a.Sum(x => x * x) * b.Sum(y => y * y));
}
