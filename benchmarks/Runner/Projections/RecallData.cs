using SignFull.Benchmarks.Vectors;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Benchmarks.Projections;

/// <summary>Rows to store and train on, and other rows to ask about.</summary>
internal sealed record RecallData(string Name, RowBatch Stored, RowBatch Queries)
{
    private const int MaxQueries = 1000;

    public static RecallData Load(string path) => Directory.Exists(path)
        ? new("Fashion-MNIST", Images(FashionMnist.Stored(path)), Images(FashionMnist.Queries(path)[..MaxQueries]))
        : Split(path);

    private static RowBatch Images(byte[][] images) =>
        RowBatch.FromVectors(images.Select(image => Array.ConvertAll(image, pixel => (double)pixel)));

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
