using System.IO.Compression;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Benchmarks.Projections;

/// <summary>Rows to store and train on, and other rows to ask about.</summary>
internal sealed record RecallData(string Name, RowBatch Stored, RowBatch Queries)
{
    private const int MaxQueries = 1000;
    private const int ImageBytes = 28 * 28;
    private const int ImageFileHeaderBytes = 16;

    public static RecallData Load(string path) => Directory.Exists(path)
        ? new("Fashion-MNIST", Images(Path.Combine(path, "train-images-idx3-ubyte.gz"), int.MaxValue), Images(Path.Combine(path, "t10k-images-idx3-ubyte.gz"), MaxQueries))
        : Split(path);

    private static RowBatch Images(string path, int most)
    {
        using var file = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return RowBatch.FromVectors(bytes.ToArray()[ImageFileHeaderBytes..].Chunk(ImageBytes).Take(most).Select(image => Array.ConvertAll(image, pixel => (double)pixel)));
    }

    /// <summary>A random fifth of a file's rows are the queries.</summary>
    private static RecallData Split(string path)
    {
        var rows = new List<(double[] Numbers, uint[]? Indices)>();
        var reader = new RowReader(new ReadOptions(), new Work(), batch =>
            rows.AddRange(Enumerable.Range(0, batch.Count).Select(row => (batch.Numbers(row).ToArray(), batch.IsSparse ? batch.Indices(row).ToArray() : null))));
        reader.ReadFile(path);
        reader.Finish();
        int[] order = Shuffle.Order(rows.Count, key: 1);
        int queries = Math.Min(rows.Count / 5, MaxQueries);
        return new(Path.GetFileName(path).Split('.')[0], Batch(order[queries..]), Batch(order[..queries]));

        RowBatch Batch(int[] which) => RowBatch.FromVectors(which.Select(row => rows[row].Numbers), rows[0].Indices is null ? null : which.Select(row => rows[row].Indices!));
    }
}
