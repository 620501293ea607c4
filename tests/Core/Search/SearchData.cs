using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Search;

namespace SignFull.Core.Tests.Search;

/// <summary>Seeded rows, and the plain search that the real one is held against.</summary>
internal static class SearchData
{
    public static Sketcher Sketcher(int k, Coding? coding = null) => new(Matrix.Gaussian(k, 5, FeatureMap.Unfitted()), coding ?? Coding.Sign);

    public static float[] Normals(int count, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => (float)(Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble())))];

    public static float[] Unit(float[] vector)
    {
        float norm = MathF.Sqrt(vector.Sum(value => value * value));
        return Array.ConvertAll(vector, value => value / norm);
    }

    public static float[][] UnitRows(int count, int dimension, Random random) => [.. Enumerable.Range(0, count).Select(_ => Unit(Normals(dimension, random)))];

    /// <summary>A random unit vector at exactly this cosine to another.</summary>
    public static float[] Near(float[] unit, double cosine, Random random)
    {
        float[] noise = Normals(unit.Length, random);
        float along = noise.Zip(unit, (a, b) => a * b).Sum();
        float[] across = Unit([.. noise.Zip(unit, (a, b) => a - (along * b))]);
        return [.. unit.Zip(across, (a, b) => (float)((cosine * a) + (Math.Sqrt(1 - (cosine * cosine)) * b)))];
    }

    public static VectorBatch Batch(params float[][] rows) => VectorBatch.Dense(rows.Length, rows[0].Length, [.. rows.SelectMany(row => row)]);

    public static SketchSet Set(Sketcher sketcher, VectorBatch rows)
    {
        var set = new SketchSet(sketcher);
        set.Add(sketcher.Sketch(rows, new Work()));
        return set;
    }

    public static QueryScorer[] Scorers(SketchSet set, Estimator estimator, VectorBatch queries)
    {
        int k = set.Sketcher.Matrix.ProjectionCount;
        float[] y = set.Sketcher.Matrix.Project(queries, new Work());
        return [.. Enumerable.Range(0, queries.Count).Select(row => estimator.ForQuery(queries, row, y.AsSpan(row * k, k)))];
    }

    public static Hit[] ScoreAll(SketchSet set, QueryScorer scorer)
    {
        byte[] code = new byte[set.Sketcher.ByteCount];
        return [.. Enumerable.Range(0, set.Count).Select(index =>
        {
            set.CopyCode(index, code);
            return new Hit(index, scorer.Estimate(code));
        })];
    }

    public static Hit[][] ExactHits(VectorBatch rows, VectorBatch queries, SearchOptions options) =>
    [
        .. Enumerable.Range(0, queries.Count).Select(query => queries.IsBlank(query) ? [] : Choose(
            Enumerable.Range(0, rows.Count).Where(row => !rows.IsBlank(row))
                .Select(row => new Hit(row, queries.Cosine(query, rows, row))),
            options)),
    ];

    public static Hit[] Choose(IEnumerable<Hit> all, SearchOptions options) =>
        [.. all.Where(hit => hit.RawEstimate >= options.Floor).OrderByDescending(hit => hit.RawEstimate).ThenBy(hit => hit.Index).Take(options.Top ?? int.MaxValue)];
}
