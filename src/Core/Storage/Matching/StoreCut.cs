using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Core.Storage.Matching;

/// <summary>Where a store draws the line between a match and none. It stays unless it was chosen from a handful of rows, or is changed on purpose.</summary>
internal static class StoreCut
{
    /// <summary>Null if a batch of this size is to choose it.</summary>
    public static double? ThresholdToReuse(StoreSettings settings, int rowCount) =>
        settings.IsThresholdProvisional && rowCount >= StoreSettings.MinRowsToLearn ? null : settings.Threshold;

    /// <summary>Records a threshold that was chosen from so many rows.</summary>
    public static void Choose(SketchStore store, double threshold, int rowCount, Work work) => Apply(store, store.Settings with
    {
        Threshold = threshold,
        IsThresholdProvisional = rowCount < StoreSettings.MinRowsToLearn && store.Settings.Layout.Kind == RowKind.Text,
    }, work);

    /// <summary>Records a threshold that was given.</summary>
    public static void Set(SketchStore store, double threshold, Work work)
    {
        StoreSettings settings = store.Settings;
        bool changes = settings.Threshold is { } recorded && recorded != threshold;
        int lastStaleRun = changes ? store.Records.Totals.LastRun : settings.LastStaleRun;
        Apply(store, settings with { Threshold = threshold, IsThresholdProvisional = false, LastStaleRun = lastStaleRun }, work);
    }

    /// <summary>Duplicates that a stricter judge would not have accepted leave their groups.</summary>
    private static void Apply(SketchStore store, StoreSettings settings, Work work)
    {
        bool rises = settings.Threshold > store.Settings.Threshold;
        store.Settings = settings;
        if (!rises)
        {
            return;
        }

        (RecordList records, PairJudge judge) = (store.Records, settings.Judge);
        var released = new List<int>();
        for (int index = 0; index < records.Count; index++)
        {
            work.Progress("Checking groups", index, records.Count);
            if (records.IsDuplicate(index) && !judge.Accepts(records[index].Link!.Judgement))
            {
                released.Add(index);
            }
        }

        new GroupRepair(store, work).Regroup(released);
    }
}
