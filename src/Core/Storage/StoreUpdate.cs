namespace SignFull.Core.Storage;

/// <summary>Puts rows into a store, and remembers which were new to it and which it knew with other content.</summary>
internal sealed class StoreUpdate(SketchStore store)
{
    /// <summary>Records from this index on are new.</summary>
    public int FirstNew { get; } = store.Records.Count;

    /// <summary>Records whose links, and whose duplicates' links, have yet to be checked against their new content.</summary>
    public HashSet<int> Changed { get; } = [];

    /// <summary>A store has no other way to tell rows apart, and so need not keep a hash that would confirm a guess at their text.</summary>
    public static bool SameContent(StoredRecord record, ReadOnlySpan<byte> code, StoredRecord other, ReadOnlySpan<byte> otherCode) =>
        record.IsBlank == other.IsBlank && record.GroupKey == other.GroupKey && code.SequenceEqual(otherCode);

    /// <param name="known">The index of the record with this id, or -1.</param>
    /// <param name="record">Without a link.</param>
    /// <returns>The record's index.</returns>
    public int Put(int known, StoredRecord record, ReadOnlySpan<byte> code)
    {
        if (known < 0)
        {
            return store.Add(record, code);
        }

        StoredRecord old = store.Records[known];
        if (!SameContent(old, store.Code(known), record, code))
        {
            store.Sketches.Replace(known, code);
            store.Records[known] = record with { Link = record.IsBlank ? null : old.Link };
            Changed.Add(known);
        }
        else if (record.Kept.Where((value, column) => value is not null && value != old.Kept[column]).Any())
        {
            store.Records[known] = old with { Kept = [.. record.Kept.Select((value, column) => value ?? old.Kept[column])] };
        }

        return known;
    }
}
