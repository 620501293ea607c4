using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Features;

/// <summary>Short ways to fit, save and compare.</summary>
internal static class Maps
{
    /// <summary>Each line is a row, with bars between its cells. The columns are C1, C2 and so on.</summary>
    public static RowBatch Text(params IEnumerable<string> lines)
    {
        string[][] rows = [.. lines.Select(line => line.Split('|'))];
        return RowBatch.FromText([.. rows[0].Select((_, column) => $"C{column + 1}")], rows);
    }

    public static FeatureMap Fit(RowBatch rows, FitOptions? options = null, IWorkListener? listener = null)
    {
        var fitter = new FeatureFitter(options ?? new(), new Work(listener));
        fitter.Add(rows);
        return fitter.Finish();
    }

    public static FitOptions Weighted(string column, double weight) => new() { Weights = new Dictionary<string, double> { [column] = weight } };

    /// <summary>The cosine of the first two lines, with weights fitted on all.</summary>
    public static double Similarity(params string[] lines) => Similarity(Fit(Text(lines)), lines[0], lines[1]);

    public static double Similarity(FeatureMap map, string left, string right)
    {
        VectorBatch vectors = map.Apply(Text(left, right));
        return vectors.Cosine(0, vectors, 1);
    }

    public static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        write(new BinaryWriter(stream));
        return stream.ToArray();
    }

    public static BinaryReader Reader(byte[] bytes) => new(new MemoryStream(bytes));

    public static string Words(Random random, int count, int vocabulary = 3000) =>
        string.Join(' ', Enumerable.Range(0, count).Select(_ => Word(random.Next(vocabulary))));

    private static string Word(int number) =>
        string.Concat(Enumerable.Range(0, 3 + (number % 6)).Select(at => "aeioutnsrhldcmpg"[(int)(Mix.At((ulong)number, (ulong)at) % 16)]));
}
