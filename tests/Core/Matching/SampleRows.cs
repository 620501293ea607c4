using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Matching;

/// <summary>A seeded table with its exact cosines at hand.</summary>
internal sealed class SampleRows
{
    private readonly RowVectors _vectors;

    private SampleRows(IEnumerable<RowBatch> batches)
    {
        var fitter = new FeatureFitter(new FitOptions(), new Work());
        foreach (RowBatch batch in batches)
        {
            Table.Add(batch);
            fitter.Add(batch);
        }

        Matrix = Matrix.Gaussian(256, 1, fitter.Finish());
        _vectors = new RowVectors(Table, Matrix.Features);
        for (int batch = 0; batch < Table.Batches.Count; batch++)
        {
            _vectors.OfBatch(batch);
        }
    }

    public RowTable Table { get; } = new();

    public Matrix Matrix { get; }

    /// <summary>Families of rows, each a random line retyped with anything from no mistakes to many.</summary>
    public static SampleRows Text(int families, int size, int seed)
    {
        var random = new Random(seed);
        string Retype(string line, int mistakes)
        {
            char[] letters = line.ToCharArray();
            for (int i = 0; i < mistakes; i++)
            {
                letters[random.Next(letters.Length)] = (char)random.Next('a', 'z' + 1);
            }

            return new(letters);
        }

        string[][] rows = [.. Enumerable.Range(0, families)
            .Select(_ => random.GetString("abcdefghijklmnopqrstuvwxyz   ", 60))
            .SelectMany(line => Enumerable.Range(0, size).Select(_ => new[] { Retype(line, random.Next(8)) }))];
        random.Shuffle(rows);
        return new(rows.Chunk(500).Select((chunk, i) => RowBatch.FromText(["Text"], chunk, firstRowNumber: 1 + (500 * i))));
    }

    /// <summary>Families of vectors around random centres, with noise of up to the given size.</summary>
    public static SampleRows Vectors(int families, int size, double noise, int seed)
    {
        var random = new Random(seed);
        double[] Near(double[] centre, double spread) => Array.ConvertAll(centre, value => value + (spread * (random.NextDouble() - 0.5)));
        double[][] rows = [.. Enumerable.Range(0, families)
            .Select(_ => Near(new double[48], 1))
            .SelectMany(centre => Enumerable.Range(0, size).Select(_ => Near(centre, noise * (0.3 + (0.7 * random.NextDouble())))))];
        random.Shuffle(rows);
        return new(rows.Chunk(500).Select((chunk, i) => RowBatch.FromVectors(chunk, firstRowNumber: 1 + (500 * i))));
    }

    public double Cosine(int row, int other) => _vectors.Of(row).Cosine(_vectors.Of(other));

    public HashSet<(int, int)> ExactPairs(double threshold) =>
        [.. from row in Enumerable.Range(0, Table.Count) from earlier in Enumerable.Range(0, row) where Cosine(row, earlier) >= threshold select (row, earlier)];

    public Deduplicator Deduplicator(DedupOptions options, int threads = 2) => new(Table, Matrix, options, new Work { Threads = threads });
}
