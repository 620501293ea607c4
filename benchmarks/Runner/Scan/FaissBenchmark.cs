using System.Globalization;
using System.Runtime.InteropServices;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Search;
using static System.FormattableString;

namespace SignFull.Benchmarks;

/// <summary>The scan and FAISS on the same codes and queries, taking turns. Its arguments are the built driver and the number of rounds.</summary>
internal sealed class FaissBenchmark : IBenchmark
{
    private const int Top = 10;

    public void Run(string[] arguments)
    {
        var data = new ScanData(256, 1000);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("signfull-");
        try
        {
            string codes = Path.Combine(folder.FullName, "codes"), queries = Path.Combine(folder.FullName, "queries");
            File.WriteAllBytes(codes, data.Codes);
            File.WriteAllBytes(queries, MemoryMarshal.AsBytes(data.Queries.AsSpan()));
            using var driver = new FaissDriver(arguments[0], Invariant($"{data.Bits}"), codes, queries);
            int rounds = int.Parse(arguments[1], CultureInfo.InvariantCulture);
            Compare(data, driver, rounds);
            CompareCells(driver, rounds);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Compare(ScanData data, FaissDriver driver, int rounds)
    {
        Console.WriteLine($"\nSignFull with {InstructionSets.Best}; {driver.Version}. 1M codes of 256 bits, top 10, million comparisons a second.\n");
        Console.WriteLine("| Queries a call | Threads | SignFull | IndexPQFastScan 64x4 | Ratio | IndexBinaryFlat | Ratio |\n| --- | --- | --- | --- | --- | --- | --- |");
        var notes = new List<string>();

        // Lone queries wait on memory, whose speed drifts most, so they take shorter turns and more of them.
        foreach ((int count, int perCall, int turns) in new[] { (1000, 1000, rounds), (20, 1, 5 * rounds) })
        {
            Func<ScanResult>[] Rivals(int threads) =>
            [
                () => data.Search(new SearchOptions { Top = Top }, InstructionSets.Best, threads, count, perCall),
                () => Ask(driver, "IndexPQFastScan", threads, count, perCall),
                () => Ask(driver, "IndexBinaryFlat", threads, count, perCall),
            ];
            ScanResult[][] results = [.. ScanResult.Race(turns, [.. Rivals(1), .. Rivals(2)]).Chunk(3)];
            foreach ((int i, ScanResult[] row) in results.Index())
            {
                (double ours, double fastScan, double hamming) = (row[0].Rate, row[1].Rate, row[2].Rate);
                Console.WriteLine(Invariant($"| {perCall:N0} | {i + 1} | {ours:N0} | {fastScan:N0} | {ours / fastScan:F2} | {hamming:N0} | {ours / hamming:F2} |"));
            }

            ScanResult[] one = results[0];
            notes.Add(Invariant($"At {perCall:N0} a call, two threads make SignFull {results[1][0].Rate / one[0].Rate:F2} times as fast. ")
                + Invariant($"Of the exact sign-full top 10, IndexPQFastScan finds {one[1].Agreement(one[0]):P1} and IndexBinaryFlat {one[2].Agreement(one[0]):P1}."));
        }

        Console.WriteLine("\n" + string.Join('\n', notes));
    }

    /// <summary>
    /// The time that FAISS takes does not depend on what its 32 bytes mean, so it keeps the sign codes.
    /// </summary>
    private static void CompareCells(FaissDriver driver, int rounds)
    {
        const int Count = 1000;
        Console.WriteLine("\nLloydMax codes of 32 bytes, 1,000 queries a call, one thread.\n");
        Console.WriteLine(
            "| Bits | Estimator | SignFull | IndexPQFastScan 64x4 | Ratio |\n| --- | --- | --- | --- | --- |");
        foreach (int bits in (int[])[2, 3, 4])
        {
            var data = new ScanData(256, Count, Coding.Create(CodingKind.LloydMax, bits));
            EstimatorKind[] kinds = [EstimatorKind.Mle, EstimatorKind.Normalized, EstimatorKind.Linear];
            Func<ScanResult> Ours(EstimatorKind kind) => () =>
                data.Search(new SearchOptions { Top = Top }, InstructionSets.Best, 1, Count, Count, kind);
            ScanResult[] results = ScanResult.Race(
                rounds, [.. kinds.Select(Ours), () => Ask(driver, "IndexPQFastScan", 1, Count, Count)]);
            foreach ((EstimatorKind kind, ScanResult ours) in kinds.Zip(results))
            {
                Console.WriteLine(Invariant($"| {bits} | {kind} | {ours.Rate:N0} | {results[^1].Rate:N0} | {ours.Rate / results[^1].Rate:F2} |"));
            }
        }
    }

    private static ScanResult Ask(FaissDriver driver, string index, int threads, int count, int perCall)
    {
        (double seconds, int[] hits) = driver.Ask($"{index} {threads} {count} {perCall} {Top}");
        return new(count, seconds, [.. hits.Chunk(Top)]);
    }
}
