using SignFull.Core.Features;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Benchmarks.Vectors;

/// <summary>
/// How the cost of search grows with ten times the rows, twice over. Its argument is Fashion-MNIST's folder.
/// </summary>
internal sealed class VectorGrowthBenchmark : IBenchmark
{
    private const int CheckedQueries = 1000;
    private const int Rounds = 2;

    public void Run(string[] arguments)
    {
        byte[][] images = FashionMnist.Stored(arguments[0]);
        VectorBatch queries = FashionMnist.Unit(FashionMnist.Queries(arguments[0]));
        foreach (byte[][] stored in new[] { images[..(images.Length / 10)], images, FashionMnist.Tenfold(images) })
        {
            var own = new OwnIndexes(FashionMnist.Unit(stored), queries);
            var contest = new Contest(own.Truth(CheckedQueries));
            RowBatch[] training =
                [.. FashionMnist.Batches(stored.Where((_, row) => stored.Length <= images.Length || row % 11 == 0))];
            for (int round = 0; round < Rounds; round++)
            {
                own.AddReference(contest, recall: 0.99);
                own.AddSketches(contest, training, bytes: 40, 0.99);
            }

            contest.Print(Invariant($"{stored.Length:N0} rows, {queries.Count:N0} queries"));
        }
    }
}
