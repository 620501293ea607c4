using System.Runtime.CompilerServices;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Search;

namespace SignFull.Core.Storage;

/// <summary>
/// A store's records, in blocks that line up with those of its sketches. Saved records stay packed until one is asked for,
/// so a night's work makes objects only for the records that it touches.
/// </summary>
internal sealed class RecordList
{
    private const int BlockRows = SketchSet.BlockRows;
    private const int Blank = -1;

    private readonly List<Block> _blocks = [];

    /// <summary>For each record, its keeper's index, its own, or <see cref="Blank"/>.</summary>
    private readonly List<int> _keepers = [];

    public int Count => _keepers.Count;

    public int LastRun { get; private set; }

    /// <summary>How many kept values each record is given, whatever it was saved with.</summary>
    public int KeptColumns { get; set; }

    public StoredRecord this[int index]
    {
        get
        {
            (Block block, int slot) = (_blocks[index / BlockRows], index % BlockRows);
            StoredRecord record = block.Edits?[slot] ?? block.Packed(slot).Unpack(KeptColumns);
            return record.Kept.Length == KeptColumns ? record : record with { Kept = [.. record.Kept, .. new string?[KeptColumns - record.Kept.Length]] };
        }

        set
        {
            (_blocks[index / BlockRows].Edits ??= new StoredRecord?[BlockRows])[index % BlockRows] = value;
            _keepers[index] = value.IsBlank ? Blank : value.Link?.Keeper ?? index;
            LastRun = Math.Max(LastRun, value.Run);
        }
    }

    /// <summary>A keeper's is its own, and so is a blank record's.</summary>
    public int KeeperOf(int index) => IsBlank(index) ? index : _keepers[index];

    public bool IsBlank(int index) => _keepers[index] == Blank;

    public bool IsDuplicate(int index) => KeeperOf(index) != index;

    public int RunOf(int index) => _blocks[index / BlockRows].Edits?[index % BlockRows]?.Run ?? _blocks[index / BlockRows].Packed(index % BlockRows).Run;

    public bool IsEdited(int block) => _blocks[block].Edits is not null;

    public void SetLink(int index, Link? link) => this[index] = this[index] with { Link = link };

    public int Add(StoredRecord record)
    {
        if (Count % BlockRows == 0)
        {
            _blocks.Add(new([], []));
        }

        _keepers.Add(Count);
        this[Count - 1] = record;
        return Count - 1;
    }

    /// <summary>Takes over what <see cref="Pack"/> once gave. Every block before it must be full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddBlock(byte[] bytes, int rows)
    {
        int[] starts = new int[rows];
        for (int slot = 0, at = 0; slot < rows; slot++)
        {
            var record = new PackedRecord(bytes.AsSpan(at));
            _keepers.Add(record.IsBlank ? Blank : record.Keeper < 0 ? Count : record.Keeper);
            LastRun = Math.Max(LastRun, record.Run);
            (starts[slot], at) = (at, at + record.Length);
        }

        _blocks.Add(new(bytes, starts));
    }

    public byte[] Pack(int block)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        Block source = _blocks[block];
        for (int slot = 0; slot < RowsIn(block); slot++)
        {
            if (source.Edits?[slot] is { } edited)
            {
                PackedRecord.Write(writer, edited);
            }
            else
            {
                writer.Write(source.Bytes, source.Starts[slot], source.Packed(slot).Length);
            }
        }

        return stream.ToArray();
    }

    /// <summary>
    /// The index of each id, or -1 for one that is not here. One pass over the packed ids costs a fraction of loading the sketches,
    /// whereas an index in the file would make it a sixth larger, with bytes that no checksum of ours covers.
    /// </summary>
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
        for (int block = 0; block < _blocks.Count && found.Count > 0; block++)
        {
            work.Progress("Looking up ids", block, _blocks.Count);
            FindIn(block, found.GetAlternateLookup<ReadOnlySpan<char>>(), buffer);
        }

        return found;
    }

    private int RowsIn(int block) => Math.Min(BlockRows, Count - (block * BlockRows));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindIn(int block, Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> found, char[] buffer)
    {
        Block source = _blocks[block];
        for (int slot = 0, rows = RowsIn(block); slot < rows; slot++)
        {
            ReadOnlySpan<char> id = source.Edits?[slot] is { } edited ? edited.Id
                : Encoding.UTF8.TryGetChars(source.Packed(slot).Id, buffer, out int length) ? buffer.AsSpan(0, length)
                : [];
            if (!id.IsEmpty && found.ContainsKey(id))
            {
                found[id] = (block * BlockRows) + slot;
            }
        }
    }

    private sealed class Block(byte[] bytes, int[] starts)
    {
        public byte[] Bytes => bytes;

        public int[] Starts => starts;

        public StoredRecord?[]? Edits { get; set; }

        public PackedRecord Packed(int slot) => new(bytes.AsSpan(starts[slot]));
    }
}
