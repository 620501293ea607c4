using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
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
            using Process driver = Process.Start(new ProcessStartInfo(arguments[0], [Invariant($"{data.Bits}"), codes, queries])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,

                // Idle OpenMP threads would otherwise spin into our turn.
                Environment = { ["OMP_WAIT_POLICY"] = "passive" },
            })!;
            Compare(data, driver, int.Parse(arguments[1], CultureInfo.InvariantCulture));
            driver.StandardInput.Close();
            driver.WaitForExit();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Compare(ScanData data, Process driver, int rounds)
    {
        Console.WriteLine($"\nSignFull with {InstructionSets.Best}; {Answer(driver)}. 1M codes of 256 bits, top 10, million comparisons a second.\n");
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

    private static ScanResult Ask(Process driver, string index, int threads, int count, int perCall)
    {
        driver.StandardInput.WriteLine(Invariant($"{index} {threads} {count} {perCall} {Top}"));
        double[] numbers = Array.ConvertAll(Answer(driver).Split(' '), number => double.Parse(number, CultureInfo.InvariantCulture));
        return new(count, numbers[0], [.. numbers[1..].Select(hit => (int)hit).Chunk(Top)]);
    }

    private static string Answer(Process driver) => driver.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The FAISS driver stopped.");
}
