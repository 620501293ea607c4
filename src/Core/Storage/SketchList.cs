using SignFull.Core.Common;
using SignFull.Core.Storage.Blocks;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage;

/// <summary>The sketch of each of a store's records, read and edited as those are.</summary>
internal sealed class SketchList
{
    private const int BlockRows = RecordBlock.Rows;

    private readonly StoreParts _parts;
    private readonly RecordList _records;
    private readonly int _byteCount;
    private readonly BlockCache<SketchBlock> _blocks;
    private readonly Dictionary<int, ReadOnlyMemory<byte>> _held = [];

    public SketchList(StoreParts parts, RecordList records, int byteCount)
    {
        (_parts, _records, _byteCount) = (parts, records, byteCount);
        _blocks = new(block => Saved(block, records.SavedCount));
    }

    /// <summary>A new sketch is saved only if its record is edited too.</summary>
    public ReadOnlyMemory<byte> this[int index]
    {
        get => _held.TryGetValue(index, out ReadOnlyMemory<byte> code)
            ? code
            : _blocks[index / BlockRows].Code(index % BlockRows);
        set => _held[index] = value;
    }

    /// <summary>Reads these sketches in the order of the file, and holds on to them.</summary>
    public void Fetch(IEnumerable<int> indices, Work work)
    {
        foreach (int index in indices.Order())
        {
            work.Progress("Reading sketches", index, _records.Count);
            _held[index] = this[index];
        }
    }

    /// <summary>Every block as it stands now, in order, up to the one that has a given number of records.</summary>
    /// <param name="spare">For a block's number, an earlier block that may be overwritten.</param>
    public IEnumerable<SketchBlock> Blocks(int count, Func<int, SketchBlock?> spare)
    {
        ILookup<int, int> edited = EditedByBlock();
        return Enumerable.Range(0, RecordBlock.BlocksFor(count))
            .Select(block => Present(block, edited[block], spare(block)));
    }

    /// <summary>
    /// Writes the blocks whose records have edits, before those are saved, and returns their numbers in order.
    /// </summary>
    public int[] Save(Work work)
    {
        ILookup<int, int> edited = EditedByBlock();
        int[] blocks = [.. edited.Select(indices => indices.Key).Order()];
        foreach ((int done, int block) in blocks.Index())
        {
            work.Progress("Writing sketches", done, blocks.Length);
            _parts.Write(new(PartKind.Sketches, block), Present(block, edited[block]).ToBytes());
        }

        _blocks.Reset();
        _held.Clear();
        return blocks;
    }

    private ILookup<int, int> EditedByBlock() => _records.Edits.Keys.ToLookup(index => index / BlockRows);

    private SketchBlock Present(int block, IEnumerable<int> edited, SketchBlock? spare = null)
    {
        SketchBlock present = Saved(block, _records.Count, spare);
        foreach (int index in edited)
        {
            present.Standings[index % BlockRows] = (byte)_records.Edits[index].Standing;
            if (_held.TryGetValue(index, out ReadOnlyMemory<byte> code))
            {
                present.SetCode(index % BlockRows, code.Span);
            }
        }

        return present;
    }

    /// <param name="count">The number of records to make room for.</param>
    private SketchBlock Saved(int block, int count, SketchBlock? spare = null)
    {
        var sketches = new SketchBlock(RecordBlock.RowsIn(block, count), _byteCount, spare);
        int saved = RecordBlock.RowsIn(block, _records.SavedCount);
        return saved == 0 ? sketches : _parts.Read(new(PartKind.Sketches, block), bytes => sketches.Load(bytes, saved));
    }
}
