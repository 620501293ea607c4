using System.Diagnostics;
using System.Runtime.CompilerServices;
using Xunit.Abstractions;

namespace SignFull.Core.Tests.Records.Fuzz;

/// <summary>
/// The saved findings and a few hundred mutants with every test run; `./build.ps1 Fuzz`
/// sets the variables for a long one.
/// </summary>
public class FuzzTests(ITestOutputHelper output)
{
    private const int QuickRuns = 500;

    [Fact]
    public void NoMutantCrashesHangsFillsMemoryOrLosesALine()
    {
        string[] earlier = Directory.Exists(FindingsFolder()) ? Directory.GetFiles(FindingsFolder()) : [];
        Assert.All(earlier, path => Assert.Null(FuzzCase.Load(path).Run().Fault));

        int seconds = Setting("SIGNFULL_FUZZ_SECONDS") ?? 0, runs = 0;
        var fuzzer = new Fuzzer(Setting("SIGNFULL_FUZZ_SEED") ?? 1);
        var faults = new Dictionary<string, string>();
        for (var watch = Stopwatch.StartNew(); runs < QuickRuns || watch.Elapsed.TotalSeconds < seconds; runs++)
        {
            if (fuzzer.Step() is (FuzzCase found, string fault)
                && !faults.ContainsKey(fault + found.Extension))
            {
                faults[fault + found.Extension] =
                    $"{fault}: {Save(Fuzzer.Shrink(found, fault), isKept: seconds > 0)}";
            }
        }

        output.WriteLine($"{runs} inputs, {fuzzer.BehaviorCount} behaviours, {faults.Count} faults");
        Assert.True(faults.Count == 0, string.Join('\n', faults.Values));
    }

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : null;

    private static string FindingsFolder([CallerFilePath] string source = "") =>
        Path.Combine(Path.GetDirectoryName(source), "Findings");

    private static string Save(FuzzCase found, bool isKept)
    {
        string folder = isKept ? Directory.CreateDirectory(FindingsFolder()).FullName : Path.GetTempPath();
        string path = Path.Combine(folder, found.FileName);
        File.WriteAllBytes(path, found.Bytes);
        return path;
    }
}
