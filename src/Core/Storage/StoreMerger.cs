using SignFull.Core.Common;

namespace SignFull.Core.Storage;

/// <summary>Adds one store's records to another with the same settings. Groups come over as they are, so keepers stay keepers.</summary>
internal static class StoreMerger
{
    /// <param name="mayReplace">Whether many ids may take over records that are nothing like their rows.</param>
    public static void Merge(SketchStore target, SketchStore source, bool mayReplace, Work work)
    {
        StoreSettings chooser = target.Settings.Threshold is null ? source.Settings : target.Settings;
        target.Settings = target.Settings.Keeping(source.Settings.KeptColumns) with { Threshold = chooser.Threshold, IsThresholdProvisional = chooser.IsThresholdProvisional };
        foreach ((string name, string otherName) in source.Settings.Renames.Pairs.Reverse())
        {
            target.Settings = target.Settings.Uses(name) && !target.Settings.Uses(otherName) ? target.Settings.Renaming(name, otherName) : target.Settings;
        }

        List<string> sourceColumns = [.. source.Settings.KeptColumns];
        int[] columns = [.. target.Settings.KeptColumns.Select(name => sourceColumns.FindIndex(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)))];

        int count = source.Records.Count, lastRun = target.Records.Totals.LastRun;
        var update = new StoreUpdate(target, source.Records.Indices().Select(index => source.Records[index].Id), work);
        int[] moved = new int[count];
        foreach (int index in source.Records.Indices())
        {
            work.Progress("Merging records", index, count);
            StoredRecord record = source.Records[index];
            string?[] kept = Array.ConvertAll(columns, column => column < 0 ? null : record.Kept[column]);
            moved[index] = update.Put(record with { Run = lastRun + record.Run, Kept = kept, Link = null }, source.Sketches[index]);
        }

        ReusedIds.Check(target, update, mayReplace, work);
        var repair = new GroupRepair(target, work);
        repair.Mend(update.Changed);

        // Where the target knows a newcomer's keeper as a duplicate, the newcomer has to meet that row's keeper instead.
        var redirected = new List<int>();
        foreach (int index in Enumerable.Range(0, count).Where(index => moved[index] >= update.FirstNew && source.Records.IsDuplicate(index)))
        {
            Link link = source.Records[index].Link!;
            int keeper = target.Records.KeeperOf(moved[link.Keeper]);
            target.Records.SetLink(moved[index], link with { Keeper = keeper });
            if (keeper != moved[link.Keeper])
            {
                redirected.Add(moved[index]);
            }
        }

        repair.Regroup(repair.Recheck(redirected));
    }
}
