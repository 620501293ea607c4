using System.Globalization;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Benchmarks.Vectors;

/// <summary>
/// Search of Fashion-MNIST beside FAISS's indexes. Its arguments are the built driver, the folder that
/// <see cref="VectorFilesBenchmark"/> wrote, the data set's folder, and the number of rounds.
/// </summary>
internal sealed class VectorsBenchmark : IBenchmark
{
    public void Run(string[] arguments)
    {
        byte[][] images = FashionMnist.Stored(arguments[2]);
        var own = new OwnIndexes(FashionMnist.Unit(images), FashionMnist.Unit(FashionMnist.Queries(arguments[2])));
        RowBatch[] training = [.. FashionMnist.Batches(images)];
        using FaissDriver faiss = VectorFilesBenchmark.Start(arguments[0], arguments[1]);
        faiss.Ask($"build Flat");
        int[][] truth = [.. faiss.Ask($"search {Contest.Top} -").Numbers.Chunk(Contest.Top)];
        Contest rows = new(truth), sketches = new(truth);
        for (int round = int.Parse(arguments[3], CultureInfo.InvariantCulture); round > 0; round--)
        {
            own.AddReference(rows, recall: null);
            own.AddReference(rows, recall: 0.99);
            own.AddReference(rows, recall: 1);
            rows.Add(faiss, "Flat", "-");
            rows.Add(faiss, "HNSW32", "efSearch=32");
            rows.Add(faiss, "IVF256,Flat", "nprobe=8");
            rows.Add(faiss, "PCAR256,IVF256,RaBitQfs,RFlat", "nprobe=16,k_factor_rf=5");

            own.AddSketches(sketches, training, bytes: 40, null, 0.99, 0.5);
            own.AddSketches(sketches, training, bytes: 32, 0.99);
            sketches.Add(faiss, "PCAR256,IVF256,RaBitQ", "nprobe=32", "nprobe=8");
            sketches.Add(faiss, "PCAR256,IVF256,RaBitQfs", "nprobe=32", "nprobe=8");
        }

        Console.WriteLine(Invariant($"{faiss.Version}. {images.Length:N0} rows, {truth.Length:N0} queries, {Environment.ProcessorCount} threads."));
        rows.Print("With the rows at hand");
        sketches.Print("With only their codes");
    }
}
