using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Search;

namespace SignFull.Core.Storage;

/// <summary>
/// A store in memory. Record i and sketch i belong to one row, and indices follow the order in which ids first came.
/// Every duplicate links to a keeper, never to another duplicate.
/// </summary>
internal sealed class SketchStore(StoreSettings settings)
{
    /// <summary>A change may set the threshold or add kept columns, and nothing else.</summary>
    public StoreSettings Settings
    {
        get;
        set => (field, Records.KeptColumns) = (value, value.KeptColumns.Count);
    } = settings;

    public RecordList Records { get; } = new() { KeptColumns = settings.KeptColumns.Count };

    public SketchSet Sketches { get; } = new(settings.Sketcher);

    /// <summary>Of the blocks as they were read; empty for a store that did not come from a file.</summary>
    public List<long> Checksums { get; } = [];

    public byte[] Code(int index)
    {
        byte[] code = new byte[Settings.Sketcher.ByteCount];
        Sketches.CopyCode(index, code);
        return code;
    }

    public int Add(StoredRecord record, ReadOnlySpan<byte> code)
    {
        Sketches.Add(code);
        return Records.Add(record);
    }

    /// <summary>The sketches of all rows that are not blank.</summary>
    public SketchSet Searchable() => Searchable(Records.Count, _ => true);

    /// <summary>The sketches of those of the first rows that are wanted and not blank.</summary>
    public SketchSet Searchable(int count, Predicate<int> wanted)
    {
        SketchSet set = Sketches.Share(count);
        for (int index = 0; index < count; index++)
        {
            if (Records.IsBlank(index) || !wanted(index))
            {
                set.Exclude(index);
            }
        }

        return set;
    }

    /// <summary>The duplicates of which, or of whose keeper, something holds.</summary>
    public List<int> DuplicatesTouching(IReadOnlySet<int> indices) =>
        indices.Count == 0 ? [] : [.. Enumerable.Range(0, Records.Count).Where(index =>
            Records.IsDuplicate(index) && (indices.Contains(index) || indices.Contains(Records.KeeperOf(index))))];

    /// <summary>A copy with no trace of some records, which takes this store's place. Their duplicates get new keepers.</summary>
    public SketchStore Without(IReadOnlySet<int> removed, Work work)
    {
        new GroupRepair(this, work).Regroup(DuplicatesTouching(removed).Where(index => !removed.Contains(index)));
        int[] moved = new int[Records.Count];
        for (int index = 0, next = 0; index < moved.Length; index++)
        {
            moved[index] = removed.Contains(index) ? -1 : next++;
        }

        var copy = new SketchStore(Settings);
        for (int index = 0; index < moved.Length; index++)
        {
            work.Progress("Removing records", index, moved.Length);
            if (moved[index] >= 0)
            {
                StoredRecord record = Records[index];
                copy.Add(record.Link is { } link ? record with { Link = link with { Keeper = moved[link.Keeper] } } : record, Code(index));
            }
        }

        return copy;
    }

    /// <summary>Describes the first record that breaks a rule of stores, or returns null.</summary>
    public string? FindFault(Work work)
    {
        PairJudge judge = Settings.Judge;
        var ids = new HashSet<string>(Records.Count, StringComparer.Ordinal);
        for (int index = 0; index < Records.Count; index++)
        {
            work.Progress("Checking records", index, Records.Count);
            StoredRecord record = Records[index];
            string? fault = !ids.Add(record.Id) ? "is there twice"
                : record.Link is not { } link ? null
                : link.Keeper == index || Records.IsDuplicate(link.Keeper) || Records.IsBlank(link.Keeper) ? "has a keeper that cannot be one"
                : judge.Accepts(link.Judgement) ? null
                : "does not match its keeper";
            if (fault is not null)
            {
                return $"The record '{record.Id}' {fault}.";
            }
        }

        return null;
    }
}
