using System.Diagnostics;
using SignFull.Core.Search;
using static System.FormattableString;

namespace SignFull.Benchmarks.Vectors;

/// <summary>Indexes that take turns at building and searching. Each one's best times count.</summary>
/// <param name="truth">The true top of the first queries.</param>
internal sealed class Contest(int[][] truth)
{
    public const int Top = 10;

    private readonly List<Result> _results = [];

    public static (T Value, double Seconds) Time<T>(Func<T> step)
    {
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        return (step(), Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    public static int[][] Indices(Hit[][] hits) =>
        Array.ConvertAll(hits, found => Array.ConvertAll(found, hit => hit.Index));

    public void Add(string name, int bytes, double build, double search, int[][] hits)
    {
        int at = _results.FindIndex(result => result.Name == name);
        if (at < 0)
        {
            double recall = truth.Zip(hits, (best, found) => best.Intersect(found).Count()).Average() / Top;
            _results.Add(new(name, bytes, build, search, recall));
            return;
        }

        Result before = _results[at];
        _results[at] = before with { Build = Math.Min(before.Build, build), Search = Math.Min(before.Search, search) };
    }

    /// <summary>Builds one FAISS index, and searches it with each of the settings.</summary>
    public void Add(FaissDriver faiss, string factory, params string[] settings)
    {
        (double build, int[] bytes) = faiss.Ask($"build {factory}");
        foreach (string setting in settings)
        {
            (double search, int[] hits) = faiss.Ask($"search {Top} {setting}");
            Add($"FAISS {factory} {setting}".TrimEnd('-', ' '), bytes[0], build, search, [.. hits.Chunk(Top)]);
        }
    }

    public void Print(string title)
    {
        Console.WriteLine($"\n{title}\n\n| Index | Bytes a row | Build s | Search s | Both | Recall@10 |\n| --- | --: | --: | --: | --: | --: |");
        foreach ((string name, int bytes, double build, double search, double recall) in _results)
        {
            string size = bytes > 0 ? Invariant($"{bytes:N0}") : "";
            Console.WriteLine(
                Invariant($"| {name} | {size} | {build:F2} | {search:F2} | {build + search:F2} | {recall:F4} |"));
        }
    }

    private sealed record Result(string Name, int Bytes, double Build, double Search, double Recall);
}
