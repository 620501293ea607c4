using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Search;
using SignFull.Core.Search.Reference;
using SignFull.Core.Tests.Projections;
using static SignFull.Core.Tests.Search.SearchData;

namespace SignFull.Core.Tests.Search.Reference;

public class ReferenceIndexTests
{
    private static readonly SearchOptions[] Searches =
    [
        new() { Top = 1, Recall = 1 },
        new() { Top = 12, Recall = 1 },
        new() { Threshold = 0.4, Recall = 1 },
        new() { Threshold = 1, Recall = 1 },
        new() { Top = 1000, Threshold = -1, Recall = 1 },
    ];

    [Theory]
    [InlineData("Exhaustive", false, true)]
    [InlineData("Postings", true, true)]
    [InlineData("Postings", true, false)]
    [InlineData("Clusters", false, false)]
    [InlineData("Clusters", true, true)]
    [InlineData("Shortlist", true, true)]
    public void EachIndexGivesTheExactCosinesToTheBit(string kind, bool sparseRows, bool sparseQueries)
    {
        // Few features each, so that many cosines tie at 0; with copies, and a blank row.
        var random = new Random(1);
        float[][] distinct = [.. Enumerable.Range(0, 300).Select(_ => FewFeatures(150, random))];
        VectorBatch rows = Batch(
            [.. distinct, new float[150], .. Enumerable.Repeat(distinct[3], 20), .. distinct[..9]]);
        VectorBatch queries = Batch(
            [.. distinct[..5], new float[150], .. Enumerable.Range(0, 9).Select(_ => FewFeatures(150, random))]);
        rows = sparseRows ? TestRows.SparseTwin(rows) : rows;
        queries = sparseQueries ? TestRows.SparseTwin(queries) : queries;
        INeighborIndex index = kind switch
        {
            "Exhaustive" => new ExhaustiveIndex(ReferenceRows.Of(rows)),
            "Postings" => new PostingsIndex(ReferenceRows.Of(rows), new Work()),
            "Clusters" => new ClusterIndex(ReferenceRows.Of(rows), 150, new Work()),
            _ => new ShortlistIndex(ReferenceRows.Of(rows), Sketcher(128, Coding.Sign), EstimatorKind.Auto, new Work()),
        };

        Assert.All(Searches, options =>
            Assert.Equal(ExactHits(rows, queries, options), index.Search(Queries.Of(queries), options, new Work())));
    }

    [Fact]
    public void RowsAreWrittenOutInFullOnlyIfFewOfTheirNumbersAreZero()
    {
        var random = new Random(2);
        RowSurvey Survey(params float[][] rows) => new(ReferenceRows.Of(TestRows.SparseTwin(Batch(rows))));
        float[][] narrow =
            [.. Enumerable.Range(0, 2000).Select(_ => (float[])[.. FewFeatures(40, random), .. new float[960]])];

        Assert.Equal(40, Survey(narrow).DenseWidth);
        Assert.Equal(0, Survey([.. narrow, [.. new float[999], 1]]).DenseWidth);
        RowSurvey wide = Survey([.. Enumerable.Range(0, 200).Select(_ => FewFeatures(1000, random))]);
        Assert.Equal(0, wide.DenseWidth);
        Assert.True(wide.SuitsPostings(new SearchOptions { Top = 10 }));
    }

    private static float[] FewFeatures(int dimension, Random random)
    {
        float[] row = new float[dimension];
        Array.ForEach(Normals(5, random), value => row[random.Next(dimension)] = value);

        // One feature is common, as some are in text.
        row[7] = random.Next(3) == 0 ? 0.5f : row[7];
        return Unit(row);
    }
}
