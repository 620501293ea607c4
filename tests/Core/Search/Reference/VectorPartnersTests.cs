using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using SignFull.Core.Search.Reference;
using SignFull.Core.Tests.Projections;

namespace SignFull.Core.Tests.Search.Reference;

public class VectorPartnersTests
{
    [Fact]
    public void ADeduplicationOfManyDenseRowsFindsTheirPairs()
    {
        const double Threshold = 0.83;
        double[][] numbers = TestRows.Clustered(4200, 16);
        var rows = new RowTable();
        Array.ForEach([.. numbers.Chunk(1000)], some => rows.Add(RowBatch.FromVectors(some)));
        var search = new Deduplicator(rows, Matrix.Gaussian(64, 1, FeatureMap.Unfitted()),
            new DedupOptions { Threshold = Threshold }, new Work());
        VectorBatch unit = TestRows.Unit(numbers);
        HashSet<(int, int)> wanted = [.. Enumerable.Range(0, unit.Count).SelectMany(row =>
            Enumerable.Range(0, row).Where(other => unit.Cosine(row, unit, other) >= Threshold)
                .Select(other => (row, other)))];

        (int, int)[] found = [.. search.Pairs().Select(pair => (pair.Row, pair.EarlierRow))];

        Assert.NotNull(VectorPartners.Among(search.Vectors, [.. Enumerable.Range(0, rows.Count)], new Work()));
        Assert.Subset(wanted, found.ToHashSet());
        Assert.Equal(found.Length, found.Distinct().Count());
        Assert.InRange(found.Length, Math.Max(0.99 * wanted.Count, 1000), wanted.Count);
    }
}
