using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Papers;

/// <summary>A LIBSVM file as unit vectors and labels, in a fixed shuffled order so that any run of rows is a fair sample.</summary>
internal sealed class DataSet
{
    private readonly int _dimension;

    public DataSet(string folder, string name)
    {
        string path = Path.Combine(folder, name + ".libsvm.gz");
        if (!File.Exists(path))
        {
            throw new SignFullException(ErrorId.FileNotFound, Fault.NotFound, $"Cannot find '{path}'. Give -DataPath the folder that holds it; docs/accuracy.md names the sources.");
        }

        List<(double[] Values, uint[] Indices, string Label)> rows = [];
        var reader = new RowReader(new ReadOptions(), new Work(), batch => rows.AddRange(Enumerable.Range(0, batch.Count)
            .Select(row => (batch.Numbers(row).ToArray(), batch.Indices(row).ToArray(), batch.ValueText(row, batch.IndexOfColumn("Label"))))));
        reader.ReadFile(path);
        reader.Finish();
        rows = [.. rows.Index().OrderBy(row => Mix.At(1, (ulong)row.Index)).Select(row => row.Item)];

        Name = name;
        Labels = [.. rows.Select(row => row.Label)];
        Rows = FeatureMap.Unfitted().Apply(RowBatch.FromVectors(rows.Select(row => row.Values), rows.Select(row => row.Indices)));
        _dimension = 1 + (int)rows.Max(row => row.Indices.LastOrDefault());
    }

    public string Name { get; }

    public VectorBatch Rows { get; }

    public string[] Labels { get; }

    public int Count => Rows.Count;

    public static Matrix Gaussian(int projectionCount, int seed) => Matrix.Gaussian(projectionCount, seed, FeatureMap.Unfitted());

    /// <summary>The exact cosines of each of the first rows with all rows.</summary>
    public float[][] Cosines(int queries)
    {
        var cosines = new float[queries][];
        new Work().For(queries, query =>
        {
            // Sparse against dense is much quicker than merging two sparse rows.
            var values = new float[_dimension];
            for (int i = 0; i < Rows.Features(query).Length; i++)
            {
                values[Rows.Features(query)[i]] = Rows.Values(query)[i];
            }

            var dense = VectorBatch.Dense(1, _dimension, values);
            cosines[query] = [.. Enumerable.Range(0, Count).Select(row => (float)Rows.Cosine(row, dense, 0))];
        });
        return cosines;
    }
}
