using SignFull.Core.Common;

namespace SignFull.Core.Storage;

/// <summary>Puts rows into a store, and remembers which were new to it and which it knew with other content.</summary>
internal sealed class StoreUpdate
{
    private readonly SketchStore _store;
    private readonly Dictionary<string, int> _known;
    private readonly List<Replacement> _replaced = [];

    /// <param name="ids">Of all the rows that will be put.</param>
    public StoreUpdate(SketchStore store, IEnumerable<string> ids, Work work)
    {
        (_store, FirstNew) = (store, store.Records.Count);
        _known = store.Records.Find(FirstNew > 0 ? ids : [], work);
        store.Sketches.Fetch(_known.Values.Where(index => index >= 0), work);
    }

    /// <summary>Records from this index on are new.</summary>
    public int FirstNew { get; }

    /// <summary>Records whose links, and whose duplicates' links, have yet to be checked against their new content.</summary>
    public HashSet<int> Changed { get; } = [];

    /// <summary>
    /// Records that have come again unchanged, but were matched before the cut or the lessons changed.
    /// </summary>
    public HashSet<int> Stale { get; } = [];

    /// <summary>How many of the rows had an id that the store knew.</summary>
    public int KnownCount { get; private set; }

    /// <summary>The records that had content and were given other content.</summary>
    public IReadOnlyList<Replacement> Replaced => _replaced;

    /// <summary>Records up to this run count as stale when they come again.</summary>
    public int LastStaleRun { get; init; }

    /// <summary>A store has no other way to tell rows apart, and so need not keep a hash of the whole row.</summary>
    public static bool SameContent(
        StoredRecord record, ReadOnlySpan<byte> code, StoredRecord other, ReadOnlySpan<byte> otherCode) =>
        record.IsBlank == other.IsBlank && record.GroupKey == other.GroupKey
        && code.SequenceEqual(otherCode) && record.Columns.AsSpan().SequenceEqual(other.Columns);

    /// <param name="record">Without a link.</param>
    /// <returns>The record's index.</returns>
    public int Put(StoredRecord record, ReadOnlyMemory<byte> code)
    {
        int known = _known.GetValueOrDefault(record.Id, -1);
        if (known < 0)
        {
            _store.Set(_store.Records.Count, record, code);
            return _store.Records.Count - 1;
        }

        KnownCount++;
        (StoredRecord old, ReadOnlyMemory<byte> oldCode) = (_store.Records[known], _store.Sketches[known]);
        if (!SameContent(old, oldCode.Span, record, code.Span))
        {
            _store.Set(known, record with { Link = record.IsBlank ? null : old.Link }, code);
            Changed.Add(known);
            _replaced.AddRange(old.IsBlank || record.IsBlank ? [] : [new(known, oldCode)]);
            return known;
        }

        string?[] kept = [.. record.Kept.Select((value, column) => value ?? old.Kept[column])];
        bool isStale = old.Run <= LastStaleRun;
        if (isStale || !kept.SequenceEqual(old.Kept))
        {
            _store.Records[known] = old with { Kept = kept, Run = isStale ? record.Run : old.Run };
            Stale.UnionWith(isStale ? [known] : []);
        }

        return known;
    }

    internal readonly record struct Replacement(int Record, ReadOnlyMemory<byte> OldCode);
}
