using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Search;
using static SignFull.Core.Tests.Search.SearchData;

namespace SignFull.Core.Tests.Search;

public class RerankedSearchTests
{
    private int _cosines;

    // In 128 dimensions the best of 2,000 unrelated rows is near 0.3, with many just behind it.
    [Theory]
    [InlineData(1024, 1, null)]
    [InlineData(256, 10, null)]
    [InlineData(1024, null, 0.2)]
    [InlineData(512, 3, 0.28)]
    public void FaintMatchesAreThoseOfExactSearch(int k, int? top, double? threshold)
    {
        var random = new Random(k);
        VectorBatch rows = Batch(UnitRows(2000, 128, random)), queries = Batch(UnitRows(100, 128, random));
        var options = new SearchOptions { Top = top, Threshold = threshold };

        Hit[][] found = Search(rows, queries, k, options);

        Hit[][] expected = ExactHits(rows, queries, options);
        int wanted = expected.Sum(hits => hits.Length);
        Assert.InRange(expected.Zip(found).Sum(pair => pair.First.Intersect(pair.Second).Count()), Math.Max(0.998 * wanted, 50), wanted);
        Assert.All(found, hits => Assert.Equal(Choose(hits, options), hits));
    }

    [Fact]
    public void AClearMatchCostsOneCosine()
    {
        var random = new Random(1);
        float[][] rows = UnitRows(2000, 128, random);

        Hit[][] found = Search(Batch(rows), Batch([.. rows[..50].Select(row => Near(row, 0.8, random))]), 1024, new SearchOptions { Top = 1 });

        Assert.Equal(Enumerable.Range(0, 50), found.Select(hits => hits.Single().Index));
        Assert.Equal(50, _cosines);
    }

    [Fact]
    public void EqualRowsComeByIndexAndAThresholdFindsThemAll()
    {
        float[][] two = UnitRows(2, 16, new Random(2));
        VectorBatch rows = Batch([two[1], .. Enumerable.Repeat(two[0], 5000)]), queries = Batch(two[0], new float[16]);

        Assert.Equal([[new Hit(1, 1), new Hit(2, 1)], []], Search(rows, queries, 128, new SearchOptions { Top = 2 }));
        Assert.InRange(_cosines, 2, 100);
        Assert.Equal(Enumerable.Range(1, 5000), Search(rows, queries, 128, new SearchOptions { Threshold = 1 })[0].Select(hit => hit.Index));
    }

    private Hit[][] Search(VectorBatch rows, VectorBatch queries, int k, SearchOptions options)
    {
        SketchSet set = Set(Sketcher(k), rows);
        (VectorBatch, int) VectorAt(int index)
        {
            Interlocked.Increment(ref _cosines);
            return (rows, index);
        }

        return new RerankedSearch(set, Estimator.Create(set.Sketcher, null, EstimatorKind.Auto), options, VectorAt).Search(queries, 0, queries.Count, new Work());
    }
}
