using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// Codes of one kind, numbered from 0 in the order added and held in the blocks that the scan reads
/// (see <see cref="BlockLayout"/>). Any number of threads may read it while none changes it.
/// </summary>
internal sealed class SketchSet(Sketcher sketcher)
{
    public const int BlockRows = BlockLayout.Rows;

    /// <summary>
    /// A large set cuts its blocks from slabs of these sizes. A lone query then reads one stream, in huge pages.
    /// </summary>
    private const int LeastSlabBytes = 4 << 20, MostSlabBytes = 64 << 20;

    private readonly List<ArraySegment<byte>> _blocks = [];

    /// <summary>Each block's first index, and then the count.</summary>
    private readonly List<int> _starts = [0];

    /// <summary>For each strip of each block, its rows that can match.</summary>
    private readonly List<ulong> _live = [];

    private ArraySegment<byte> _slab = ArraySegment<byte>.Empty;

    public Sketcher Sketcher => sketcher;

    public int Count => _starts[^1];

    public int BlockCount => _blocks.Count;

    /// <summary>Rises with every change.</summary>
    public long Version { get; private set; }

    public ReadOnlySpan<byte> Block(int block) =>
        _blocks[block].AsSpan(0, BlockBytes(RowsIn(block), sketcher.ByteCount));

    /// <summary>The blocks from one to an end if they lie together with no gap, and else the first alone.</summary>
    public ReadOnlySpan<byte> Run(int block, int end)
    {
        (ArraySegment<byte> first, ArraySegment<byte> last) = (_blocks[block], _blocks[end - 1]);
        int fullRows = (end - 1 - block) * BlockRows;
        bool isWhole = _starts[end - 1] - _starts[block] == fullRows
            && last.Array == first.Array && last.Offset - first.Offset == (long)fullRows * sketcher.ByteCount;
        return isWhole
            ? first.Array.AsSpan(first.Offset, last.Offset - first.Offset + Block(end - 1).Length)
            : Block(block);
    }

    public int RowsIn(int block) => _starts[block + 1] - _starts[block];

    public int FirstIndex(int block) => _starts[block];

    /// <summary>For each block in turn, <see cref="BlockLayout.Strips"/> sets of the rows that can match.</summary>
    public ulong[] CopyLiveRows() => [.. _live];

    /// <summary>Adds one or more codes, filling the last block first.</summary>
    public void Add(ReadOnlySpan<byte> codes)
    {
        int byteCount = sketcher.ByteCount;
        ArgumentOutOfRangeException.ThrowIfNotEqual(codes.Length % byteCount, 0, nameof(codes));
        while (!codes.IsEmpty)
        {
            if (BlockCount == 0 || RowsIn(BlockCount - 1) == BlockRows)
            {
                Open(NewBlock(codes.Length));
            }

            int used = RowsIn(BlockCount - 1), rows = Math.Min(codes.Length / byteCount, BlockRows - used);
            ArraySegment<byte> block = _blocks[^1];
            if (block.Count < BlockBytes(used + rows, byteCount))
            {
                byte[] larger = new byte[BlockBytes(Math.Clamp(2 * used, used + rows, BlockRows), byteCount)];
                block.CopyTo(larger);
                _blocks[^1] = block = larger;
            }

            for (int row = used; row < used + rows; row++, codes = codes[byteCount..])
            {
                BlockLayout.Write(block, row, codes[..byteCount]);
            }

            Extend(rows);
        }
    }

    /// <summary>Takes over an array that <see cref="Block"/> once gave, without copying it. It may be part full.</summary>
    public void AddBlock(byte[] block, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows, BlockRows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(block.Length, BlockBytes(rows, sketcher.ByteCount), nameof(block));
        Open(block);
        Extend(rows);
    }

    public void CopyCode(int index, Span<byte> code)
    {
        (int block, int row) = Locate(index);
        BlockLayout.Read(_blocks[block], row, code[..sketcher.ByteCount]);
    }

    /// <summary>Overwrites a row's code. An excluded row stays excluded.</summary>
    public void Replace(int index, ReadOnlySpan<byte> code)
    {
        (int block, int row) = Locate(index);
        BlockLayout.Write(_blocks[block], row, code[..sketcher.ByteCount]);
        Version++;
    }

    /// <summary>Keeps a blank or deleted row from ever matching.</summary>
    public void Exclude(int index)
    {
        (int block, int row) = Locate(index);
        _live[(block * BlockLayout.Strips) + (row / BlockLayout.StripRows)] &= ~(1UL << row);
        Version++;
    }

    /// <summary>A set of the first rows over the same arrays, with none excluded. Search it and exclude from it, but do not write to it.</summary>
    public SketchSet Share(int count)
    {
        var shared = new SketchSet(sketcher);
        for (int block = 0; shared.Count < count; block++)
        {
            shared.Open(_blocks[block]);
            shared.Extend(Math.Min(RowsIn(block), count - shared.Count));
        }

        return shared;
    }

    /// <summary>A copy of some of the rows, numbered from 0. Those that were excluded still are.</summary>
    public SketchSet Pick(int[] indices)
    {
        var picked = new SketchSet(sketcher);
        byte[] code = new byte[sketcher.ByteCount];
        foreach (int index in indices)
        {
            CopyCode(index, code);
            picked.Add(code);
            if (!IsLive(index))
            {
                picked.Exclude(picked.Count - 1);
            }
        }

        return picked;
    }

    /// <summary>Whether a row can match.</summary>
    public bool IsLive(int index)
    {
        (int block, int row) = Locate(index);
        return (_live[(block * BlockLayout.Strips) + (row / BlockLayout.StripRows)] & (1UL << row)) != 0;
    }

    public static int BlockBytes(int rows, int byteCount) => BlockLayout.PaddedRows(rows) * byteCount;

    /// <summary>A whole block of zeros if the set is large or about to be, and else one that has yet to grow.</summary>
    private ArraySegment<byte> NewBlock(int comingBytes)
    {
        int bytes = BlockBytes(BlockRows, sketcher.ByteCount);
        long wanted = Math.Min(Math.Max(comingBytes, (long)Count * sketcher.ByteCount), MostSlabBytes);
        if (_slab.Count < bytes && wanted >= LeastSlabBytes)
        {
            int slabBytes = (int)((wanted / bytes) + 1) * bytes;
            _slab = AlignedBytes.Within(LargeArray.Allocate<byte>(slabBytes + AlignedBytes.Line));
        }

        ArraySegment<byte> block = _slab.Slice(0, _slab.Count < bytes ? 0 : bytes);
        _slab = _slab.Slice(block.Count);
        block.AsSpan().Clear();
        return block;
    }

    private void Open(ArraySegment<byte> block)
    {
        _blocks.Add(block);
        _starts.Add(Count);
        _live.AddRange(new ulong[BlockLayout.Strips]);
    }

    private void Extend(int rows)
    {
        for (int row = RowsIn(BlockCount - 1), end = row + rows, taken; row < end; row += taken)
        {
            taken = Math.Min(end - row, BlockLayout.StripRows - (row % BlockLayout.StripRows));
            _live[((BlockCount - 1) * BlockLayout.Strips) + (row / BlockLayout.StripRows)] |= ulong.MaxValue >> (BlockLayout.StripRows - taken) << row;
        }

        _starts[^1] = checked(Count + rows);
        Version++;
    }

    private (int Block, int Row) Locate(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));

        // Blocks are nearly always full, and then this first guess is right.
        int block = index / BlockRows;
        if (index >= _starts[block + 1])
        {
            block = _starts.BinarySearch(index);
            block = block < 0 ? ~block - 1 : block;
        }

        return (block, index - _starts[block]);
    }
}
