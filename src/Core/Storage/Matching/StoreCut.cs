using SignFull.Core.Common;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Records;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Where a store draws the line between a match and none. It stays unless it was chosen from a handful of rows,
/// or is changed on purpose.
/// </summary>
internal static class StoreCut
{
    /// <summary>Whether a batch of this size is to choose the threshold.</summary>
    public static bool NeedsThreshold(StoreSettings settings, int rowCount) =>
        settings.Threshold is null || (settings.IsThresholdProvisional && rowCount >= StoreSettings.MinRowsToLearn);

    /// <summary>Records a threshold that was chosen from so many rows.</summary>
    public static void Choose(SketchStore store, double threshold, int rowCount, Work work) =>
        Apply(store, store.Settings with
        {
            Threshold = threshold,
            IsThresholdProvisional = rowCount < StoreSettings.MinRowsToLearn && store.Settings.Layout.Kind == RowKind.Text,
        }, work);

    /// <summary>
    /// Records the parts of a cut that were given. Known rows are matched afresh when they come again, if it
    /// differs.
    /// </summary>
    /// <param name="dropsModel">Whether a store that matches by fields is to match by cosine from now on.</param>
    public static void Set(SketchStore store, double? threshold, double? probability, bool dropsModel, Work work)
    {
        StoreSettings before = store.Settings;
        StoreSettings after = (dropsModel ? before with { Model = null } : before) with
        {
            Threshold = threshold ?? before.Threshold,
            IsThresholdProvisional = threshold is null && before.IsThresholdProvisional,
            MinimumProbability = probability ?? before.MinimumProbability,
        };
        bool differs = before.Cut is not null && (after.IsByFields, after.Cut) != (before.IsByFields, before.Cut);
        Apply(store, differs ? Reopened(store, after) : after, work);
    }

    /// <summary>
    /// What decisions teach may change the answer for any row, so known rows are matched afresh when they come
    /// again.
    /// </summary>
    public static void Reopen(SketchStore store, IReadOnlyList<Decision> fresh) =>
        store.Settings = fresh.Count > 0 && store.Settings.IsByFields
            ? Reopened(store, store.Settings)
            : store.Settings;

    private static StoreSettings Reopened(SketchStore store, StoreSettings settings) =>
        settings with { LastStaleRun = Math.Max(store.Records.Totals.LastRun, settings.LastStaleRun) };

    /// <summary>Duplicates that a stricter judge would not have accepted leave their groups.</summary>
    private static void Apply(SketchStore store, StoreSettings settings, Work work)
    {
        bool isStricter = settings.IsByFields != store.Settings.IsByFields || settings.Cut > store.Settings.Cut;
        store.Settings = settings;
        RecordList records = store.Records;
        var released = new List<int>();
        for (int index = 0; isStricter && index < records.Count; index++)
        {
            work.Progress("Checking groups", index, records.Count);
            if (records.IsDuplicate(index) && !settings.Holds(records[index].Link!.Judgement))
            {
                released.Add(index);
            }
        }

        new GroupRepair(store, work).Regroup(released);
    }
}
