using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Core.Storage.Matching;

/// <summary>A store's threshold is set once, unless it had to be chosen from a handful of rows.</summary>
internal static class StoreThreshold
{
    /// <summary>Null if a batch of this size is to choose it.</summary>
    public static double? ToReuse(StoreSettings settings, int rowCount) =>
        settings.IsThresholdProvisional && rowCount >= StoreSettings.MinRowsToLearn ? null : settings.Threshold;

    /// <param name="chosenFrom">The number of rows that it was chosen from; null if it was given.</param>
    public static void Record(SketchStore store, double threshold, int? chosenFrom, Work work)
    {
        bool rises = threshold > store.Settings.Threshold;
        store.Settings = store.Settings with
        {
            Threshold = threshold,
            IsThresholdProvisional = chosenFrom < StoreSettings.MinRowsToLearn && store.Settings.Layout.Kind == RowKind.Text,
        };
        if (rises)
        {
            PairJudge judge = store.Settings.Judge;
            RecordList records = store.Records;
            new GroupRepair(store, work).Regroup(Enumerable.Range(0, records.Count).Where(index => records.IsDuplicate(index) && !judge.Accepts(records[index].Link!.Judgement)));
        }
    }
}
