using SignFull.Core.Common;
using SignFull.Core.Storage.Blocks;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage;

/// <summary>
/// A store as one run sees it: the last commit, read as far as it is needed, under the run's edits. Record i and sketch
/// i belong to one row, and indices follow the order in which ids first came. Every duplicate links to a keeper, never
/// to another duplicate. For one thread.
/// </summary>
internal sealed class SketchStore
{
    public SketchStore(StoreSettings settings, StoreParts parts)
    {
        (Parts, Records, Decisions) = (parts, new RecordList(parts), new DecisionList(parts));
        Sketches = new SketchList(parts, Records, settings.Sketcher.ByteCount);
        Settings = settings;
    }

    /// <summary>A change to what sketches are made with must come with new sketches for every record.</summary>
    public StoreSettings Settings
    {
        get;
        set => (field, Records.KeptColumns) = (value, value.KeptColumns.Count);
    }

    public StoreParts Parts { get; }

    public RecordList Records { get; }

    public SketchList Sketches { get; }

    public DecisionList Decisions { get; }

    /// <summary>The format of the file that it came from.</summary>
    public long Format { get; init; } = StoreFormat.Version;

    /// <param name="index">A record's, or the count to add one.</param>
    public void Set(int index, StoredRecord record, ReadOnlyMemory<byte> code) =>
        (Records[index], Sketches[index]) = (record, code);

    /// <summary>Reads these records and their sketches in the order of the file, and holds on to them.</summary>
    public void Fetch(IReadOnlyCollection<int> indices, Work work)
    {
        Records.Fetch(indices, work);
        Sketches.Fetch(indices, work);
    }

    /// <summary>The duplicates among these records, and those of the keepers among them, in order.</summary>
    public List<int> DuplicatesTouching(IReadOnlySet<int> indices, Work work) => indices.Count == 0 ? []
        : [.. Records.DuplicatesOf(indices, work).Union(indices.Where(Records.IsDuplicate)).Order()];

    /// <summary>Leaves no trace of some records but their empty places. Their duplicates get new keepers.</summary>
    public void Remove(IReadOnlySet<int> removed, Work work)
    {
        new GroupRepair(this, work)
            .Regroup([.. Records.DuplicatesOf(removed, work).Where(index => !removed.Contains(index))]);
        Decisions.Forget(removed.Select(index => Records[index].Id).ToHashSet());
        byte[] zeros = new byte[Settings.Sketcher.ByteCount];
        foreach (int index in removed)
        {
            Set(index, StoredRecord.Removed, zeros);
        }
    }

    /// <summary>Turns the edits into parts.</summary>
    public void Save(Work work)
    {
        Records.Save(Sketches.Save(work), work);
        SettingsFormat.Write(Settings, Parts);
    }

    /// <summary>
    /// Closes the gaps that removed records have left. This store has no edits, and cannot be used afterwards.
    /// </summary>
    public void Compact(Work work)
    {
        int[] moved = new int[Records.Count];
        foreach ((int next, int index) in Records.Indices().Index())
        {
            moved[index] = next;
        }

        // The copy takes over the parts. It writes whole segments, and so only over blocks that have been read.
        Parts.Delete(key => key.Kind is PartKind.Index or PartKind.Totals);
        var copy = new SketchStore(Settings, Parts);
        foreach (int index in Records.Indices())
        {
            work.Progress("Closing gaps", index, moved.Length);
            StoredRecord record = Records[index];
            Link? link = record.Link is null ? null : record.Link with { Keeper = moved[record.Link.Keeper] };
            copy.Set(moved[index], record with { Link = link }, Sketches[index]);
            if (copy.Records.Count % (BlockIndex.SegmentBlocks * RecordBlock.Rows) == 0)
            {
                copy.Save(work);
            }
        }

        copy.Save(work);
        int blocks = RecordBlock.BlocksFor(copy.Records.Count);
        Parts.Delete(key => key.Kind is PartKind.Sketches or PartKind.Records && key.Number >= blocks);
    }
}
