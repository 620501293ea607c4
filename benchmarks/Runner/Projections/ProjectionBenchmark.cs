using System.Diagnostics;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using static System.FormattableString;

namespace SignFull.Benchmarks.Projections;

/// <summary>Rows to sign sketches. Rivals take turns, and each gets its best time. Argument: the OpenBLAS library, if any.</summary>
internal sealed class ProjectionBenchmark : IBenchmark
{
    private const int Rows = 60_000;
    private const int Dimension = 784;
    private const int ProjectionCount = 256;
    private const int SparseFeatures = 80;
    private const int Turns = 5;

    public void Run(string[] arguments)
    {
        OpenBlas? peer = arguments is [string path] ? new OpenBlas(path) : null;
        Console.WriteLine($"SignFull: {InstructionSets.Best}. Peer: {peer?.Description ?? "none; name one with -OpenBlas"}.");
        Dense(peer);
        Sparse();
    }

    private static void Dense(OpenBlas? peer)
    {
        float[] values = RandomValues(Rows * Dimension), entries = RandomValues(Dimension * ProjectionCount), product = new float[Rows * ProjectionCount];
        var rows = VectorBatch.Dense(Rows, Dimension, values);
        var gaussian = new Sketcher(Matrix.Gaussian(ProjectionCount, 1, FeatureMap.Unfitted()), Coding.Sign);
        var orthogonal = new Sketcher(Matrix.Orthogonal(ProjectionCount, 1, FeatureMap.Unfitted(), Dimension), Coding.Sign);
        Console.WriteLine(Invariant($"\nDense, {Rows:N0} x {Dimension} to {ProjectionCount}\nThreads  Method                ms  Speed / sgemm"));
        foreach (int threads in (int[])[1, 2])
        {
            var work = new Work { Threads = threads };
            double[] seconds = BestSeconds(() => gaussian.Sketch(rows, work), () => orthogonal.Sketch(rows, work), () => peer?.Multiply(values, entries, product, Dimension, threads));
            string[] names = peer is null ? ["Gaussian", "Orthogonal"] : ["Gaussian", "Orthogonal", "OpenBLAS sgemm"];
            for (int i = 0; i < names.Length; i++)
            {
                Console.WriteLine(Invariant($"{threads,7}  {names[i],-16}{seconds[i] * 1e3,8:F0}{(peer is null ? null : seconds[2] / seconds[i]),15:F2}"));
            }
        }
    }

    private static void Sparse()
    {
        // Rising within each row, and spread out as hashed text is.
        uint[] features = [.. Enumerable.Range(0, Rows * SparseFeatures).Select(i => ((uint)(i % SparseFeatures) << 25) + (uint)(Mix.At(2, (ulong)i) >> 39))];
        var rows = VectorBatch.Sparse(Rows, [.. Enumerable.Range(0, Rows + 1).Select(row => row * SparseFeatures)], features, RandomValues(features.Length));
        Console.WriteLine(Invariant($"\nSparse, {SparseFeatures} features a row, one thread\nProjections  Microseconds a row"));
        foreach (int count in (int[])[256, 512, 1024])
        {
            var sketcher = new Sketcher(Matrix.Gaussian(count, 1, FeatureMap.Unfitted()), Coding.Sign);
            Console.WriteLine(Invariant($"{count,11}{BestSeconds(() => sketcher.Sketch(rows, new Work { Threads = 1 }))[0] * 1e6 / Rows,20:F2}"));
        }
    }

    private static double[] BestSeconds(params Action[] rivals)
    {
        double[] best = [.. rivals.Select(_ => double.MaxValue)];
        for (int turn = 0; turn < Turns * rivals.Length; turn++)
        {
            // OpenBLAS's threads spin for a moment after a call, which would slow whoever came next.
            Thread.Sleep(rivals.Length > 1 ? 150 : 0);
            long start = Stopwatch.GetTimestamp();
            rivals[turn % rivals.Length]();
            best[turn % rivals.Length] = Math.Min(best[turn % rivals.Length], Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }

    private static float[] RandomValues(int count) => [.. Enumerable.Range(0, count).Select(i => (float)Mix.ToUnit(Mix.At(1, (ulong)i)) - 0.5f)];
}
