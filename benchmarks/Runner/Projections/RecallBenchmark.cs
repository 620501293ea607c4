using System.Diagnostics;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;
using SignFull.Core.Projections.Training;
using SignFull.Core.Records;
using SignFull.Core.Search;
using static System.FormattableString;

namespace SignFull.Benchmarks.Projections;

/// <summary>Accuracy for each kind of matrix at equal bytes a row, with no re-ranking. Arguments: the data sets.</summary>
internal sealed class RecallBenchmark : IBenchmark
{
    private const int Top = 10;
    private const double Confidence = 0.95;
    private const string ByBytes = "ByteCount";

    private readonly Work _work = new();

    public void Run(string[] arguments)
    {
        Console.WriteLine("RMSE and the cover of 95% intervals are over each query's true top 10 (near) and 10 random rows (any).");
        Console.WriteLine("Data           Kind        Bytes  Model KB  Fit s  Recall@10  RMSE near    any  Cover near    any");
        foreach (RecallData data in arguments.Select(RecallData.Load))
        {
            VectorBatch stored = FeatureMap.Unfitted().Apply(data.Stored), queries = FeatureMap.Unfitted().Apply(data.Queries);
            int[][] truth = TrueTop(stored, queries);
            foreach (int bytes in (int[])[32, 40, 72])
            {
                foreach (string kind in (string[])[.. Enum.GetNames<MatrixKind>(), ByBytes])
                {
                    Console.WriteLine(Invariant($"{data.Name,-15}{kind,-12}{bytes,5}{Measure(data.Stored, kind, bytes, stored, queries, truth)}"));
                }
            }
        }
    }

    private int[][] TrueTop(VectorBatch stored, VectorBatch queries)
    {
        float[]? cosines = queries.IsSparse ? null : Dense.Transpose(stored.Dots(queries, _work), queries.Count);
        int[][] truth = new int[queries.Count][];
        _work.For(queries.Count, query => truth[query] =
            [.. Enumerable.Range(0, stored.Count).OrderByDescending(row => cosines?[(query * stored.Count) + row] ?? queries.Cosine(query, stored, row)).Take(Top)]);
        return truth;
    }

    private string Measure(
        RowBatch training, string name, int bytes, VectorBatch stored, VectorBatch queries, int[][] truth)
    {
        var clock = Stopwatch.StartNew();
        MatrixKind kind = name == ByBytes ? MatrixKind.Trained : Enum.Parse<MatrixKind>(name);
        var builder = new MatrixBuilder(kind, Matrix.DefaultSeed, new FitOptions(), _work)
        {
            Budget = name == ByBytes ? new LevelBudget(bytes, LloydMax.Levels) : null,
        };
        builder.Add(training);
        Matrix matrix = builder.Finish(8 * (bytes - (kind == MatrixKind.Trained ? Correction.ByteCount : 0)), dimension: 0);
        double seconds = clock.Elapsed.TotalSeconds;
        var sketcher = new Sketcher(matrix, Coding.Sign);
        byte[] codes = sketcher.Sketch(stored, _work);
        var set = new SketchSet(sketcher);
        set.Add(codes);
        var estimator = Estimator.Create(sketcher, null, EstimatorKind.Auto);
        Hit[][] hits = new SketchSearch(set, estimator, new SearchOptions { Top = Top }).Search(queries, 0, queries.Count, _work);
        double recall = hits.Zip(truth, (found, best) => found.Count(hit => best.Contains(hit.Index))).Average() / Top;

        float[] y = matrix.Project(queries, _work);
        QueryScorer[] scorers = [.. Enumerable.Range(0, queries.Count).Select(query => estimator.ForQuery(queries, query, y.AsSpan(query * matrix.ProjectionCount, matrix.ProjectionCount)))];
        (double Error, double Cover) near = Errors((query, rank) => truth[query][rank]);
        (double Error, double Cover) any = Errors((query, rank) => (int)(Mix.At((ulong)query, (ulong)rank) % (uint)stored.Count));
        return Invariant($"{matrix.ToBytes().Length / 1024.0,10:F1}{seconds,7:F1}{recall,11:F3}{near.Error,11:F4}{any.Error,7:F4}{near.Cover,12:F3}{any.Cover,7:F3}");

        (double Error, double Cover) Errors(Func<int, int, int> choose)
        {
            double squares = 0, covered = 0, pairs = queries.Count * Top;
            for (int pair = 0; pair < pairs; pair++)
            {
                int query = pair / Top, row = choose(query, pair % Top);
                double exact = queries.Cosine(query, stored, row),
                    raw = scorers[query].Estimate(codes.AsSpan(row * sketcher.ByteCount, sketcher.ByteCount));
                (double lower, double upper) = estimator.Interval(raw, Confidence);
                squares += (raw - exact) * (raw - exact);
                covered += lower <= exact && exact <= upper ? 1 : 0;
            }

            return (Math.Sqrt(squares / pairs), covered / pairs);
        }
    }
}
