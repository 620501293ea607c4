using System.Diagnostics;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Search;

namespace SignFull.Benchmarks;

/// <summary>A million random sign codes and projected queries, as unrelated rows would give.</summary>
internal sealed class ScanData
{
    public const int Rows = 1_000_000;

    /// <summary>Gaussian estimators read only a query's projections.</summary>
    private static readonly VectorBatch UnusedRow = VectorBatch.Dense(1, 1, [1]);

    private readonly SketchSet _set;
    private readonly Estimator _estimator;

    public ScanData(int bits, int queries)
    {
        (Bits, Codes, Queries) = (bits, new byte[Rows * (bits / 8)], new float[queries * bits]);
        var random = new Random(bits);
        random.NextBytes(Codes);
        MathNet.Numerics.Distributions.Normal.Samples(random, 0, 1).Take(Queries.Length).Select(value => (float)value).ToArray().CopyTo(Queries, 0);
        _set = new SketchSet(new Sketcher(Matrix.Gaussian(bits, 1, FeatureMap.Unfitted()), Coding.Sign));
        _set.Add(Codes);
        _estimator = Estimator.Create(_set.Sketcher, null, EstimatorKind.Auto);
    }

    public int Bits { get; }

    public byte[] Codes { get; }

    public float[] Queries { get; }

    /// <summary>Times a search from the projections on, building the tables included.</summary>
    public ScanResult Search(SearchOptions options, InstructionSet instructions, int threads, int count, int perCall)
    {
        var search = new SketchSearch(_set, _estimator, options) { Instructions = instructions };
        var work = new Work { Threads = threads };
        var hits = new List<Hit[]>();
        long start = Stopwatch.GetTimestamp();
        for (int first = 0; first < count; first += perCall)
        {
            hits.AddRange(search.Search(perCall, i => At(first + i), work));
        }

        return new(count, Stopwatch.GetElapsedTime(start).TotalSeconds, [.. hits.Select(found => Array.ConvertAll(found, hit => hit.Index))]);
    }

    private Query At(int query)
    {
        ReadOnlyMemory<float> y = Queries.AsMemory(query * Bits, Bits);
        return new Query(_estimator.ForQuery(UnusedRow, 0, y.Span), y);
    }
}

internal sealed record ScanResult(int Queries, double Seconds, int[][] Hits)
{
    /// <summary>Million comparisons a second.</summary>
    public double Rate => Queries * (ScanData.Rows / 1e6) / Seconds;

    /// <summary>Runs the rivals in turn, several times over, and keeps the best time of each.</summary>
    public static ScanResult[] Race(int rounds, params Func<ScanResult>[] rivals)
    {
        ScanResult[][] results = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(rivals, rival => rival()))];
        return [.. rivals.Select((_, rival) => results.Select(round => round[rival]).MinBy(result => result.Seconds)!)];
    }

    /// <summary>The share of another result's hits that this one has too.</summary>
    public double Agreement(ScanResult exact) => Hits.Zip(exact.Hits).Average(pair => pair.Second.Intersect(pair.First).Count() / (double)pair.Second.Length);
}
