using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Storage.Matching;

namespace SignFull.Core.Storage;

/// <summary>
/// Adds one store's records to another with the same settings. Groups come over as they are, so keepers stay keepers.
/// </summary>
internal sealed class StoreMerger(SketchStore target, SketchStore source, Work work)
{
    /// <param name="mayReplace">Whether many ids may take over records that are nothing like their rows.</param>
    public void Merge(bool mayReplace)
    {
        MergeSettings();
        var update = new StoreUpdate(target, source.Records.Indices().Select(index => source.Records[index].Id), work);
        int[] moved = MoveRecords(update);
        ReusedIds.Check(target, update, mayReplace, work);
        var repair = new GroupRepair(target, work);
        repair.Mend(update.Changed);
        repair.Regroup(repair.Recheck(MoveLinks(moved, update.FirstNew)));
        if (source.Decisions.All.Count > 0)
        {
            target.Decisions.Add(target.Decisions.Unknown(source.Decisions.All));
            new RecordAnswers(target, [], null, repair, work).Enforce();
        }
    }

    private void MergeSettings()
    {
        (StoreSettings own, StoreSettings other) = (target.Settings, source.Settings);
        bool areByFields = own.IsByFields && other.IsByFields;
        StoreRequest same = StoreRequest.Like(own) with
        {
            Model = areByFields ? own.Model : null,
            MinimumProbability = areByFields ? own.MinimumProbability : null,
            Threshold = own.IsByFields || other.IsByFields ? null : own.Threshold,
        };
        same.Check(other, source.Parts.Path, $"'{target.Parts.Path}'",
            "Only stores made with the same -Model or -Matrix, and settings, can be merged.");
        if (own.IsByFields && !other.IsByFields)
        {
            work.Warn($"'{source.Parts.Path}' was made by cosine, so its records have no column sketches. "
                + "They are matched by cosine until their rows come again.");
        }

        StoreSettings chooser = own.Threshold is null ? other : own;
        own = own.Keeping(other.KeptColumns) with
        {
            Threshold = chooser.Threshold,
            IsThresholdProvisional = chooser.IsThresholdProvisional,
        };
        foreach ((string name, string otherName) in other.Renames.Pairs.Reverse())
        {
            own = own.Uses(name) && !own.Uses(otherName) ? own.Renaming(name, otherName) : own;
        }

        bool hasLearnedMore = areByFields && other.Model!.Lessons.AnswerCount > own.Model!.Lessons.AnswerCount;
        target.Settings = hasLearnedMore ? own.Knowing(other.Model!.Lessons) : own;
    }

    /// <returns>For each of the source's records, its index in the target.</returns>
    private int[] MoveRecords(StoreUpdate update)
    {
        int[] columns = [.. target.Settings.KeptColumns.Select(source.Settings.PlaceOfKept)];
        int[] moved = new int[source.Records.Count];
        int lastRun = target.Records.Totals.LastRun;
        foreach (int index in source.Records.Indices())
        {
            work.Progress("Merging records", index, moved.Length);
            StoredRecord record = source.Records[index];
            string?[] kept = Array.ConvertAll(columns, column => column < 0 ? null : record.Kept[column]);
            record = target.Settings.IsByFields ? record : record with { Columns = [], Keys = [] };
            StoredRecord unlinked = record with { Run = lastRun + record.Run, Kept = kept, Link = null };
            moved[index] = update.Put(unlinked, source.Sketches[index]);
        }

        return moved;
    }

    /// <returns>The newcomers whose links the target has to judge for itself.</returns>
    private List<int> MoveLinks(int[] moved, int firstNew)
    {
        var doubtful = new List<int>();
        bool IsNewDuplicate(int index) => moved[index] >= firstNew && source.Records.IsDuplicate(index);
        foreach (int index in source.Records.Indices().Where(IsNewDuplicate))
        {
            // Where the target knows a newcomer's keeper as a duplicate,
            // the newcomer has to meet that row's keeper instead.
            (int oldKeeper, Judgement judgement) = source.Records[index].Link!;
            int keeper = target.Records.KeeperOf(moved[oldKeeper]);
            target.Records.SetLink(moved[index], new(keeper, judgement));
            if (keeper != moved[oldKeeper] || !target.Settings.Holds(judgement))
            {
                doubtful.Add(moved[index]);
            }
        }

        return doubtful;
    }
}
