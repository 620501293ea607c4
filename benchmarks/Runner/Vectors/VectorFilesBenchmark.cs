using static System.FormattableString;

namespace SignFull.Benchmarks.Vectors;

/// <summary>
/// Prepares the others: writes Fashion-MNIST's unit rows for FAISS and the cmdlets. Its arguments are the data set's
/// folder and the target.
/// </summary>
internal sealed class VectorFilesBenchmark : IBenchmark
{
    private const string Stored = "stored.npy";
    private const string Queries = "queries.npy";

    public static FaissDriver Start(string driver, string folder) =>
        new(driver, Invariant($"{FashionMnist.Dimension}"), Path.Combine(folder, Stored),
            Path.Combine(folder, Queries));

    public void Run(string[] arguments)
    {
        FashionMnist.Save(FashionMnist.Unit(FashionMnist.Stored(arguments[0])), Path.Combine(arguments[1], Stored));
        FashionMnist.Save(FashionMnist.Unit(FashionMnist.Queries(arguments[0])), Path.Combine(arguments[1], Queries));
    }
}
