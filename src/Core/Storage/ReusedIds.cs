using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Records.Cells;
using static System.FormattableString;

namespace SignFull.Core.Storage;

/// <summary>
/// Notices ids that have passed to other rows, as when each export numbers its rows from 1. A known id is taken for an
/// update, so the earlier rows would be lost.
/// </summary>
internal static class ReusedIds
{
    /// <summary>Fewer strangers than this may be rows that were rewritten by hand.</summary>
    private const int Many = 10;

    /// <summary>
    /// How far from an unrelated row's cosine to 1 a row must come to resemble the one that it replaces.
    /// </summary>
    private const double LeastResemblance = 0.25;

    /// <summary>
    /// Warns of rows that are nothing like the records that they replace, and refuses a batch in which most known
    /// ids are on such rows.
    /// </summary>
    public static void Check(SketchStore store, StoreUpdate update, bool mayReplace, Work work)
    {
        string[] ids = [.. Strangers(store, update.Replaced, work).Select(record => store.Records[record].Id)];
        if (ids.Length == 0)
        {
            return;
        }

        string found = $"Rows are nothing like what the store '{store.Parts.Path}' holds under their ids: "
            + Invariant($"{ColumnSet.List(ids, 3)} ({ids.Length:N0} of the {update.KnownCount:N0} that it knows).");
        if (!mayReplace && ids.Length >= Many && 2 * ids.Length > update.KnownCount)
        {
            throw new SignFullException(ErrorId.IdsReused, Fault.Data,
                $"{found} The ids seem to start again, and recording them would replace other rows' records, "
                + "so nothing was recorded. "
                + "Name a column whose ids last with -IdProperty, or put the batch's name in front of each id. "
                + "To replace the records, add -ReplaceRecord.")
            { Target = store.Parts.Path };
        }

        work.Warn($"{found} A known id replaces its record, so check that no id has passed to another row.");
    }

    private static List<int> Strangers(SketchStore store, IReadOnlyList<StoreUpdate.Replacement> replaced, Work work)
    {
        var judge = new RecordJudge(store, work);
        if (replaced.Count == 0 || !judge.ComparesSketches)
        {
            return [];
        }

        // Unrelated embeddings may have a cosine of 0.7, so each row is also held against what the next one replaces.
        double[] own = new double[replaced.Count], others = new double[replaced.Count];
        for (int i = 0; i < replaced.Count; i++)
        {
            work.Progress("Checking known ids", i, replaced.Count);
            QueryScorer scorer = judge.ForSketches.ForQuery(store.Sketches[replaced[i].Record].Span);
            own[i] = scorer.Estimate(replaced[i].OldCode.Span);
            others[i] = scorer.Estimate(replaced[(i + 1) % replaced.Count].OldCode.Span);
        }

        double unrelated = replaced.Count < Many ? 0 : others.Order().ElementAt(others.Length / 2);
        double least = Math.Min(unrelated + (LeastResemblance * (1 - unrelated)), store.Settings.Threshold ?? 1);
        return [.. replaced.Where((_, i) => own[i] < least).Select(replacement => replacement.Record)];
    }
}
