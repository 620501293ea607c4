using SignFull.Core.Features;
using SignFull.Core.Search;
using static SignFull.Core.Tests.Search.SearchData;

namespace SignFull.Core.Tests.Search;

public class ExactQueryTests
{
    [Fact]
    public void CosinesOfSparseRowsAreThoseOfAMergeToTheLastBit()
    {
        var random = new Random(1);
        uint[] pool = [0, uint.MaxValue, .. Enumerable.Range(0, 400).Select(_ => (uint)random.NextInt64())];
        uint[][] features = [.. Enumerable.Range(0, 60).Select(row => random.GetItems(pool, row * 37 % 300).Distinct().Order().ToArray())];
        int[] starts = [.. Enumerable.Range(0, features.Length + 1).Select(row => features[..row].Sum(entries => entries.Length))];
        var rows = VectorBatch.Sparse(features.Length, starts, [.. features.SelectMany(entries => entries)], [.. features.SelectMany(entries => Unit(Normals(entries.Length, random)))]);

        var query = new ExactQuery();
        for (int row = 0; row < rows.Count; row++)
        {
            query.Load(rows, row);
            Assert.All(Enumerable.Range(0, rows.Count), other => Assert.Equal(rows.Cosine(row, rows, other), query.Cosine(rows, other)));
        }
    }
}
