using SignFull.Core.Common;
using SignFull.Core.Search;
using static System.FormattableString;

namespace SignFull.Benchmarks;

/// <summary>Each kernel against the scalar reference, and early drops against the exact scan.</summary>
internal sealed class ScanBenchmark : IBenchmark
{
    public void Run(string[] arguments)
    {
        CompareKernels();
        CompareEarlyDrops();
    }

    private static void CompareKernels()
    {
        var data = new ScanData(256, 256);
        InstructionSet[] sets = [.. InstructionSets.Runnable];
        ScanResult[] results = ScanResult.Race(3, [.. sets.Select<InstructionSet, Func<ScanResult>>(set =>
        {
            int count = set == InstructionSet.Scalar ? 8 : 256;
            return () => data.Search(new SearchOptions { Top = 10 }, set, 1, count, count);
        })]);

        Console.WriteLine("1M sketches of 256 bits, top 10, one thread\n");
        Console.WriteLine("| Kernel | Million comparisons a second | Times scalar | Same hits |\n| --- | --- | --- | --- |");
        foreach ((InstructionSet set, ScanResult result) in sets.Zip(results))
        {
            Console.WriteLine(Invariant($"| {set} | {result.Rate:N0} | {result.Rate / results[0].Rate:F1} | {result.Agreement(results[0]):P0} |"));
        }
    }

    private static void CompareEarlyDrops()
    {
        var data = new ScanData(1024, 1000);
        Console.WriteLine("\n1M sketches of 1,024 bits, one thread, million comparisons a second\n");
        Console.WriteLine("| Search | Exact | Recall 0.99 | Times exact |\n| --- | --- | --- | --- |");
        foreach (SearchOptions options in new SearchOptions[] { new() { Top = 30, Threshold = 0.2 }, new() { Top = 30, Threshold = 0.4 }, new() { Top = 4, Threshold = 0.6 } })
        {
            ScanResult[] results = ScanResult.Race(2,
                () => data.Search(options, InstructionSets.Best, 1, 128, 128),
                () => data.Search(options with { Recall = 0.99 }, InstructionSets.Best, 1, 1000, 1000));
            Console.WriteLine(Invariant($"| Top {options.Top}, threshold {options.Threshold} | {results[0].Rate:N0} | {results[1].Rate:N0} | {results[1].Rate / results[0].Rate:F1} |"));
        }
    }
}
