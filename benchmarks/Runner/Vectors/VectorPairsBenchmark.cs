using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Benchmarks.Vectors;

/// <summary>
/// Every pair of Fashion-MNIST's rows at a threshold, beside a flat range search. Its arguments are the built driver,
/// the folder that <see cref="VectorFilesBenchmark"/> wrote, the data set's folder, and the threshold.
/// </summary>
internal sealed class VectorPairsBenchmark : IBenchmark
{
    public void Run(string[] arguments)
    {
        double threshold = double.Parse(arguments[3], CultureInfo.InvariantCulture);
        var rows = new RowTable();
        foreach (RowBatch batch in FashionMnist.Batches(FashionMnist.Stored(arguments[2])))
        {
            rows.Add(batch);
        }

        var matrix = Matrix.Gaussian(Matrix.DefaultProjectionCount, Matrix.DefaultSeed, FeatureMap.Unfitted());
        Deduplicator Start() => new(rows, matrix, new DedupOptions { Threshold = threshold }, new Work());
        double grouping = Contest.Time(() => Start().Group()).Seconds;
        using FaissDriver faiss = VectorFilesBenchmark.Start(arguments[0], arguments[1]);
        (double peer, int[] wanted) = faiss.Ask($"pairs {threshold}");
        (List<ulong> found, double listing) = Contest.Time(
            () => Start().Pairs().Select(pair => Pair.Key(pair.Row, pair.EarlierRow)).ToList());

        found.Sort();
        double share = wanted.Chunk(2).Average(pair => found.BinarySearch(Pair.Key(pair[0], pair[1])) >= 0 ? 1 : 0);
        Console.WriteLine(Invariant($"{faiss.Version}. Its flat range search finds {wanted.Length / 2:N0} pairs at {threshold} in {peer:F2} s."));
        Console.WriteLine(
            Invariant($"SignFull's core groups the rows in {grouping:F2} s, {grouping / peer:F2} of that."));
        Console.WriteLine(Invariant($"It lists {found.Count:N0} pairs in {listing:F2} s, {listing / peer:F2} of that, with {share:P2} of FAISS's among them."));
    }
}
