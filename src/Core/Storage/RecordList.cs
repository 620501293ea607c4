using System.Runtime.CompilerServices;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Storage.Blocks;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage;

/// <summary>
/// A store's records: those that are saved, read a block at a time when asked for, under this run's edits.
/// Before going through many in no order, <see cref="Fetch"/> them.
/// </summary>
internal sealed class RecordList
{
    private const int BlockRows = RecordBlock.Rows;

    private static readonly PartKey TotalsKey = new(PartKind.Totals);

    private readonly StoreParts _parts;
    private readonly BlockIndex _index;
    private readonly BlockCache<RecordBlock> _blocks;
    private readonly Dictionary<int, StoredRecord> _edits = [];
    private readonly Dictionary<int, StoredRecord> _fetched = [];

    public RecordList(StoreParts parts)
    {
        (_parts, _index, _blocks) = (parts, new(parts), new(Load));
        Totals = parts.Read(TotalsKey, StoreTotals.Read);
        SavedCount = Count;
    }

    public StoreTotals Totals { get; private set; }

    /// <summary>Indices run up to this, and take in the places of removed records.</summary>
    public int Count => Totals.Slots;

    public int SavedCount { get; private set; }

    /// <summary>How many kept values each record is given, whatever it was saved with.</summary>
    public int KeptColumns { get; set; }

    public IReadOnlyDictionary<int, StoredRecord> Edits => _edits;

    private int SavedBlocks => RecordBlock.BlocksFor(SavedCount);

    public StoredRecord this[int index]
    {
        get
        {
            StoredRecord record = Held(index) ?? Packed(index).Unpack(KeptColumns);
            int missing = KeptColumns - record.Kept.Length;
            return missing == 0 ? record : record with { Kept = [.. record.Kept, .. new string?[missing]] };
        }

        set => (Totals, _edits[index]) = (Totals.With(index < Count ? this[index] : null, value), value);
    }

    /// <summary>A keeper's is its own, and so is a blank record's.</summary>
    public int KeeperOf(int index) => Held(index) is { } record ? record.Link?.Keeper ?? index
        : Packed(index).Keeper is >= 0 and int keeper ? keeper
        : index;

    public bool IsBlank(int index) => (Held(index)?.Standing ?? Packed(index).Standing) == Standing.Blank;

    public bool IsDuplicate(int index) => KeeperOf(index) != index;

    public void SetLink(int index, Link? link) => this[index] = this[index] with { Link = link };

    public ulong[] GroupKeys(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(index => Held(index)?.GroupKey ?? Packed(index).GroupKey)];

    /// <summary>The indices of all records that have not been removed.</summary>
    public IEnumerable<int> Indices() =>
        Enumerable.Range(0, Count).Where(index => !(Held(index)?.IsRemoved ?? Packed(index).Id.IsEmpty));

    /// <summary>Reads these records in the order of the file, and holds on to them.</summary>
    public void Fetch(IEnumerable<int> indices, Work work)
    {
        foreach (int index in indices.Where(index => Held(index) is null).Order())
        {
            work.Progress("Reading records", index, Count);
            _fetched[index] = this[index];
        }
    }

    /// <summary>Reads every block, after which records can be had with the file closed.</summary>
    public void FetchAll(Work work)
    {
        _blocks.Reset(SavedBlocks);
        for (int block = 0; block < SavedBlocks; block++)
        {
            work.Progress("Reading records", block, SavedBlocks);
            _ = _blocks[block];
        }
    }

    /// <summary>The index of each id, or -1 for one that is not here. The records are fetched.</summary>
    public Dictionary<string, int> Find(IEnumerable<string> ids, Work work)
    {
        var found = new Dictionary<string, int>(StringComparer.Ordinal);
        int longest = 0;
        foreach (string id in ids)
        {
            found[id] = -1;
            longest = Math.Max(longest, id.Length);
        }

        char[] buffer = new char[longest];
        IEnumerable<uint> keys = found.Keys.Select(id => BlockIndex.KeyOf(Encoding.UTF8.GetBytes(id)));
        foreach (int block in _index.BlocksWith(keys, SavedBlocks, work))
        {
            work.Progress("Looking up ids", block, SavedBlocks);
            FindIn(block, found.GetAlternateLookup<ReadOnlySpan<char>>(), buffer);
        }

        foreach ((int index, StoredRecord record) in _edits)
        {
            if (!record.IsRemoved && found.ContainsKey(record.Id))
            {
                found[record.Id] = index;
            }
        }

        return found;
    }

    /// <summary>The duplicates of these keepers, in order. They are fetched.</summary>
    public List<int> DuplicatesOf(IReadOnlySet<int> keepers, Work work)
    {
        List<int> duplicates = [.. _edits.Keys.Where(index => IsDuplicate(index) && keepers.Contains(KeeperOf(index)))];
        foreach (int block in _index.BlocksWith(keepers.Select(BlockIndex.KeyOf), SavedBlocks, work))
        {
            work.Progress("Looking up groups", block, SavedBlocks);
            RecordBlock saved = _blocks[block];
            for (int slot = 0, index = block * BlockRows; slot < saved.Count; slot++, index++)
            {
                if (keepers.Contains(saved[slot].Keeper) && !_edits.ContainsKey(index))
                {
                    _fetched[index] = this[index];
                    duplicates.Add(index);
                }
            }
        }

        duplicates.Sort();
        return duplicates;
    }

    /// <summary>By key, the records that have one of these, in order. They are fetched.</summary>
    public ILookup<uint, int> WithKeys(IReadOnlySet<uint> keys, Work work)
    {
        List<int> found = keys.Count == 0 ? [] : [.. _edits.Keys];
        foreach (int block in _index.BlocksWith(keys.Select(BlockIndex.KeyOf), SavedBlocks, work))
        {
            RecordBlock saved = _blocks[block];
            var slots = Enumerable.Range(0, saved.Count).Where(slot => saved[slot].Keys().Any(keys.Contains));
            int[] some = [.. slots.Select(slot => (block * BlockRows) + slot)];
            Fetch(some, work);
            found.AddRange(some);
        }

        return found.Distinct().Order().SelectMany(index => this[index].Keys.Select(key => (key, index)))
            .ToLookup(entry => entry.key, entry => entry.index);
    }

    /// <summary>A block as it was saved; an empty one past the last.</summary>
    public RecordBlock Saved(int block) => block < SavedBlocks ? _blocks[block] : RecordBlock.Empty;

    /// <summary>Writes the blocks that have edits, and the index and totals to match.</summary>
    /// <param name="blocks">In order.</param>
    public void Save(IReadOnlyList<int> blocks, Work work)
    {
        foreach ((int done, int block) in blocks.Index())
        {
            work.Progress("Writing records", done, blocks.Count);
            RecordBlock before = Saved(block);
            RecordBlock after = before.With(
                RecordBlock.RowsIn(block, Count), slot => _edits.GetValueOrDefault((block * BlockRows) + slot));
            _parts.Write(new(PartKind.Records, block), after.Bytes);
            _index.Update(block, before, after);
        }

        _index.Flush();
        _parts.Write(TotalsKey, Totals.ToBytes());
        SavedCount = Count;
        _blocks.Reset();
        _edits.Clear();
        _fetched.Clear();
    }

    private StoredRecord? Held(int index) =>
        _edits.TryGetValue(index, out StoredRecord? record) || _fetched.TryGetValue(index, out record) ? record : null;

    private PackedRecord Packed(int index) => _blocks[index / BlockRows][index % BlockRows];

    private RecordBlock Load(int block) => _parts.Read(
        new(PartKind.Records, block),
        bytes => new RecordBlock(bytes.ToArray(), RecordBlock.RowsIn(block, SavedCount)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindIn(int block, Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> found, char[] buffer)
    {
        RecordBlock saved = _blocks[block];
        for (int slot = 0, index = block * BlockRows; slot < saved.Count; slot++, index++)
        {
            ReadOnlySpan<char> id =
                Encoding.UTF8.TryGetChars(saved[slot].Id, buffer, out int length) ? buffer.AsSpan(0, length) : [];
            if (!id.IsEmpty && found.ContainsKey(id) && !_edits.ContainsKey(index))
            {
                found[id] = index;
                _fetched[index] = this[index];
            }
        }
    }
}
