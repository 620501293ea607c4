using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;
using SignFull.Core.Projections;
using SignFull.Core.Projections.Levels;
using SignFull.Core.Records;
using SignFull.Core.Search;
using SignFull.Core.Search.Reference;
using static System.FormattableString;

namespace SignFull.Benchmarks.Vectors;

/// <summary>
/// SignFull's turns in a <see cref="Contest"/>, from unit rows in memory to sorted hits, as FAISS's are.
/// </summary>
internal sealed class OwnIndexes(VectorBatch stored, VectorBatch queries)
{
    private readonly Work _work = new();

    /// <summary>The true top of the first queries.</summary>
    public int[][] Truth(int count)
    {
        var exact = new SearchOptions { Top = Contest.Top, Recall = 1 };
        return Contest.Indices(Reference().Search(Queries.Of(queries).Slice(0, count), exact, _work));
    }

    /// <summary>The first search builds the index and measures its reach, so one query stands for the build.</summary>
    public void AddReference(Contest contest, double? recall)
    {
        var options = new SearchOptions { Top = Contest.Top, Recall = recall };
        ReferenceIndex index = Reference();
        double build = Contest.Time(() => index.Search(Queries.Of(queries).Slice(0, 1), options, _work)).Seconds;
        (Hit[][] hits, double search) = Contest.Time(() => index.Search(Queries.Of(queries), options, _work));
        int bytes = stored.Dimension * (sizeof(float) + sizeof(short));
        contest.Add($"SignFull reference rows{Setting(recall)}", bytes, build, search, Contest.Indices(hits));
    }

    /// <summary>
    /// Building is training and sketching. Every search starts from the bare sketches, so it pays for grouping them
    /// too.
    /// </summary>
    public void AddSketches(Contest contest, IReadOnlyList<RowBatch> training, int bytes, params double?[] recalls)
    {
        (SketchSet set, double build) = Contest.Time(() => Sketch(training, bytes));
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        foreach (double? recall in recalls)
        {
            var options = new SearchOptions { Top = Contest.Top, Recall = recall };
            (Hit[][] hits, double search) = Contest.Time(
                () => new SketchSearch(set, estimator, options).Search(queries, 0, queries.Count, _work));
            contest.Add(Invariant($"SignFull -ByteCount {bytes}{Setting(recall)}"), bytes, build, search,
                Contest.Indices(hits));
        }
    }

    private static string Setting(double? recall) => recall is null ? "" : Invariant($", -Recall {recall}");

    private ReferenceIndex Reference() =>
        new(ReferenceRows.Of(stored),
            Matrix.Gaussian(ReferenceIndex.Projections, Matrix.DefaultSeed, FeatureMap.Unfitted()));

    private SketchSet Sketch(IReadOnlyList<RowBatch> training, int bytes)
    {
        var builder = new MatrixBuilder(MatrixKind.Trained, Matrix.DefaultSeed, new FitOptions(), _work)
        {
            Budget = new LevelBudget(bytes, LloydMax.Levels),
        };
        var set = new SketchSet(new Sketcher(builder.AddAll(training).Finish(0, 0), Coding.Mixed));
        set.Add(set.Sketcher.Sketch(stored, _work));
        return set;
    }
}
