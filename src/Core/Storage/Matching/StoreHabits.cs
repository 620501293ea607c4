using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Matching.Thresholds;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Fits a model's habits again as its store grows. A first batch shows too few of a file's duplicates, since most of
/// their partners come later. The sketches do not depend on the habits, so no record changes.
/// </summary>
internal sealed class StoreHabits(SketchStore store, RowsAtHand rows, FieldSearch search, Work work)
{
    private const double LeastGrowth = 1.2;
    private const int LeastRows = 50;

    /// <summary>
    /// A stored row that is estimated this close is a repeat, which says nothing of how duplicates differ.
    /// </summary>
    private const double Repeat = 0.999;

    /// <param name="queries">Records at hand, without repeats.</param>
    /// <param name="partners">Their nearest stored records.</param>
    public void Update(int[] queries, List<RecordPair> partners)
    {
        // Lessons correct the odds under the habits that they were learned with.
        MatchModel model = store.Settings.Model!;
        int rowCount = store.Records.Totals.Records;
        bool isDue =
            partners.Count > 0 && queries.Length >= LeastRows && rowCount >= LeastGrowth * model.Habits.RowCount;
        if (!isDue || model.Lessons.AnswerCount > 0)
        {
            return;
        }

        HashSet<int> asking = [.. queries];
        ILookup<int, RecordPair> stored =
            partners.Where(pair => pair.Estimate is >= ThresholdChooser.Floor and < Repeat && !rows.Has(pair.Other))
            .ToLookup(pair => pair.Record);
        RecordPair[][] nearest = [.. search.Neighbors.Lists.Where(list => asking.Contains(rows.RecordOf[list.Row]))
            .Select(list => Nearest(rows.RecordOf[list.Row], list.Neighbors, stored))];
        if (nearest.Length >= LeastRows)
        {
            MatchModel draft = model.WithHabits(FileHabits.Usual(model.Compared.Length, rowCount, isJoin: false));
            store.Settings = store.Settings with { Model = ModelFitter.Finish(draft, Compare(model, nearest), work) };
        }
    }

    private RecordPair[] Nearest(int record, Neighbor[] atHand, ILookup<int, RecordPair> stored) =>
    [
        .. atHand.Where(other => rows.RecordOf[other.Row] >= 0)
            .Select(other => new RecordPair(record, rows.RecordOf[other.Row], other.Similarity))
            .Concat(stored[record].DistinctBy(pair => pair.Estimate))
            .OrderByDescending(pair => pair.Estimate).Take(ThresholdChooser.Neighbors),
    ];

    private ComparedPair[][] Compare(MatchModel model, RecordPair[][] nearest)
    {
        int[] others = [.. nearest.SelectMany(pairs => pairs).Select(pair => pair.Other)
            .Where(other => !rows.Has(other)).Distinct()];
        store.Records.Fetch(others, work);
        Dictionary<int, RowAtHand> kept = KeptText.Read(store, others, work);
        Dictionary<int, byte[]> sketches = others.ToDictionary(other => other, other => store.Records[other].Columns);
        ComparedPair CompareOne(RowAtHand row, RecordPair pair)
        {
            var columns = new Comparison[model.Compared.Length];
            bool isSketched = !rows.Has(pair.Other) && !kept.ContainsKey(pair.Other);
            if (!isSketched)
            {
                model.Compare(row.Fields!, (rows.Has(pair.Other) ? rows.Read(pair.Other) : kept[pair.Other]).Fields!,
                    columns);
            }
            else if (sketches[pair.Other].Length > 0)
            {
                model.Sketcher.Compare(row.Fields!, sketches[pair.Other], columns);
            }

            return new((float)pair.Estimate, columns, isSketched);
        }

        var sample = new ComparedPair[nearest.Length][];
        work.For(sample.Length, at => sample[at] = nearest[at] is [var first, ..] && rows.Read(first.Record) is var row
            ? Array.ConvertAll(nearest[at], pair => CompareOne(row, pair))
            : [], "Fitting the model");
        return sample;
    }
}
