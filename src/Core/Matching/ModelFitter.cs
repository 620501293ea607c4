using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>
/// Fits a <see cref="MatchModel"/> without labels, in two steps that each need only a sample: the columns from
/// some rows, then the file's habits from some rows with their nearest neighbours among all.
/// </summary>
internal static class ModelFitter
{
    private const double LeastRadius = 0.35, MostRadius = 0.7;
    private const double MissedShare = 0.01;

    /// <param name="sample">Has seen every row, and has no weights of its own.</param>
    /// <param name="join">Null unless the rows are those of a join.</param>
    public static MatchModel Draft(
        FeatureFitter sample, long rowCount, FieldOptions options, Work work, ColumnPairing? join = null,
        TrainedWeights? weights = null)
    {
        options = join is null ? options : options.Over(join);
        RowLayout layout = sample.Layout!;
        options.Check(layout);
        byte[][] rows = sample.Sample();
        (MatchColumn[] columns, Func<Vocabulary> countWords) =
            ColumnStudy.Run(layout.Columns!, rows, rowCount, options, work);
        columns = join is null
            ? columns
            : [.. columns.Zip(join.Pairs, (column, pair) => column with { Sources = pair })];
        var cleaning = new TextCleaning(Array.ConvertAll(columns, column => column.Cleaning));
        (FeatureMap features, Vocabulary vocabulary) = work.Both(() => sample.FitText(rows, cleaning), countWords);

        // Repeats add nothing to the strangers that a row meets.
        long distinctRows = RowSample.IsFull(rows) ? rowCount * vocabulary.RowCount / rows.Length : vocabulary.RowCount;
        return new(columns, vocabulary, features,
            FileHabits.Usual(columns.Count(column => column.IsCompared), distinctRows, join is not null), weights);
    }

    /// <param name="neighborhoods">
    /// Each a sampled row and then its nearest other rows, as <see cref="NeighborSample"/> finds them.
    /// </param>
    public static MatchModel Finish(MatchModel draft, IReadOnlyList<Func<RowAtHand[]>> neighborhoods, Work work) =>
        Finish(draft, Compare(draft, neighborhoods, work), work);

    /// <param name="sample">For each sampled row, its pairs with its nearest neighbours, nearest first.</param>
    public static MatchModel Finish(MatchModel draft, ComparedPair[][] sample, Work work)
    {
        var scorer =
            new PairScorer(draft.Compared, draft.Vocabulary.MaxBits, draft.Habits.After(sample), draft.Scorer.Weights);
        float[][] scores = new float[sample.Length][];
        work.For(sample.Length, row => scores[row] = Array.ConvertAll(
            sample[row], pair => scorer.Score(pair.Columns, pair.Cosine, pair.IsSketched)), "Fitting the model");
        return new(draft.Columns, draft.Vocabulary, draft.Features, scorer.Habits.Scored(sample, scores),
            scorer.Weights)
        { Radius = RadiusOf(sample, scores) };
    }

    public static ComparedPair[][] Compare(MatchModel draft, IReadOnlyList<Func<RowAtHand[]>> neighborhoods, Work work)
    {
        var sample = new ComparedPair[neighborhoods.Count][];
        work.For(sample.Length, at =>
        {
            RowAtHand[] rows = neighborhoods[at]();
            sample[at] = Array.ConvertAll(rows[1..], other =>
            {
                var columns = new Comparison[draft.Compared.Length];
                draft.Compare(rows[0].Fields!, other.Fields!, columns);
                return new ComparedPair((float)rows[0].Vector.Cosine(other.Vector), columns);
            });
        }, "Fitting the model");
        return sample;
    }

    // In twentieths, so that a pair more or less in the sample seldom moves it.
    private static double RadiusOf(ComparedPair[][] sample, float[][] scores)
    {
        float[] cosines =
            [.. sample.SelectMany((pairs, row) => pairs.Where((_, at) => scores[row][at] > 0))
                .Select(pair => pair.Cosine).Order()];
        double least = cosines.Length < 20 ? 0.5 : cosines[(int)(MissedShare * cosines.Length)];
        return Math.Clamp(Math.Floor(20 * least) / 20, LeastRadius, MostRadius);
    }
}
