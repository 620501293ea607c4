using SignFull.Core.Features;
using SignFull.Core.Matching.Thresholds;
using SignFull.Core.Partitioning.Format1;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Partitioning;

public sealed class NeighborSurveyTests
{
    [Fact]
    public void FindsEachQuerysBestCosinesOnceHoweverOftenARowPasses()
    {
        // Short words of few letters, so that some features are common and others rare.
        var random = new Random(1);
        string[][] lines = [.. Enumerable.Range(0, 300).Select(_ => new[] { $"{random.GetString("abc", 12)} {random.GetString("defghijk", 6)}" })];
        VectorBatch rows = FeatureMap.Unfitted().Apply(RowBatch.FromText(["Text"], lines));
        VectorBatch queries = FeatureMap.Unfitted().Apply(RowBatch.FromText(["Text"], lines[..101]));

        var survey = new NeighborSurvey(queries);
        survey.Add(rows);
        survey.Add(rows);

        List<float[]> found = survey.Best.ToLists();
        Assert.Contains(found, list => list.Length == ThresholdChooser.Neighbors);
        for (int query = 0; query < queries.Count; query++)
        {
            double[] exact = [.. Enumerable.Range(0, rows.Count).Select(row => queries.Cosine(query, rows, row))
                .Where(cosine => cosine is >= ThresholdChooser.Floor and < 1).OrderDescending().Take(ThresholdChooser.Neighbors)];
            Assert.Equal(exact, found[query].Select(cosine => (double)cosine), (a, b) => Math.Abs(a - b) < 1e-5);
        }
    }
}
