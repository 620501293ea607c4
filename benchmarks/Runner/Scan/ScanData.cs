using System.Diagnostics;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Search;

namespace SignFull.Benchmarks;

/// <summary>A million random codes and projected queries, as unrelated rows would give.</summary>
internal sealed class ScanData
{
    public const int Rows = 1_000_000;

    /// <summary>Gaussian estimators read only a query's projections.</summary>
    private static readonly VectorBatch UnusedRow = VectorBatch.Dense(1, 1, [1]);

    private readonly SketchSet _set;

    /// <param name="coding">
    /// Null for signs. Any other fills as many of the bits as it can, from normal projections.
    /// </param>
    public ScanData(int bits, int queries, Coding? coding = null)
    {
        (Bits, Codes, Queries) = (bits, new byte[Rows * (bits / 8)], new float[queries * bits]);
        var random = new Random(bits);
        random.NextBytes(Codes);
        MathNet.Numerics.Distributions.Normal.Samples(random, 0, 1).Take(Queries.Length).Select(value => (float)value).ToArray().CopyTo(Queries, 0);
        _set = new SketchSet(
            new Sketcher(Matrix.Gaussian(bits / (coding?.Bits ?? 1), 1, FeatureMap.Unfitted()), coding ?? Coding.Sign));
        if (coding is not null)
        {
            DrawCells(coding, random);
        }

        _set.Add(Codes);
    }

    public int Bits { get; }

    public byte[] Codes { get; }

    public float[] Queries { get; }

    /// <summary>Times a search from the projections on, building the tables included.</summary>
    public ScanResult Search(SearchOptions options, InstructionSet instructions, int threads, int count, int perCall,
        EstimatorKind kind = EstimatorKind.Auto)
    {
        var estimator = Estimator.Create(_set.Sketcher, null, kind);
        var search = new SketchSearch(_set, estimator, options) { Instructions = instructions };
        var work = new Work { Threads = threads };
        var hits = new List<Hit[]>();
        long start = Stopwatch.GetTimestamp();
        for (int first = 0; first < count; first += perCall)
        {
            hits.AddRange(search.Search(perCall, i => At(first + i, estimator), work));
        }

        return new(count, Stopwatch.GetElapsedTime(start).TotalSeconds, [.. hits.Select(found => Array.ConvertAll(found, hit => hit.Index))]);
    }

    /// <summary>
    /// Eight cells fill whole bytes, so codes are put together from runs of eight that are drawn from a large pool.
    /// </summary>
    private void DrawCells(Coding coding, Random random)
    {
        const int Runs = 1 << 16;
        float[] normals = [.. MathNet.Numerics.Distributions.Normal.Samples(random, 0, 1).Take(8 * Runs)
            .Select(value => (float)value)];
        byte[] pool = new Codec(coding, normals.Length, seed: 0).Encode(normals);
        for (int at = 0, bytes = Bits / 8, taken; at < Codes.Length; at += taken)
        {
            taken = Math.Min(coding.Bits, bytes - (at % bytes));
            pool.AsSpan((int)(Mix.At(1, (ulong)at) % Runs) * coding.Bits, taken).CopyTo(Codes.AsSpan(at));
        }
    }

    private Query At(int query, Estimator estimator)
    {
        ReadOnlyMemory<float> y = Queries.AsMemory(query * Bits, _set.Sketcher.Matrix.ProjectionCount);
        return new Query(estimator.ForQuery(UnusedRow, 0, y.Span), y);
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
