using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using SignFull.Core.Codings;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// Codes of one kind, numbered from 0 in the order added and held in the blocks that the scan reads
/// (see <see cref="BlockLayout"/>). Any number of threads may read it while none changes it.
/// </summary>
internal sealed class SketchSet(Sketcher sketcher)
{
    public const int BlockRows = BlockLayout.Rows;

    private readonly List<byte[]> _blocks = [];

    /// <summary>Each block's first index, and then the count.</summary>
    private readonly List<int> _starts = [0];

    /// <summary>For each strip of each block, its rows that can match.</summary>
    private readonly List<ulong> _live = [];

    public Sketcher Sketcher => sketcher;

    public int Count => _starts[^1];

    public int BlockCount => _blocks.Count;

    /// <summary>Rises with every change.</summary>
    public long Version { get; private set; }

    public ReadOnlySpan<byte> Block(int block) => _blocks[block].AsSpan(0, BlockBytes(RowsIn(block), sketcher.ByteCount));

    /// <summary>
    /// Starts to fetch the head of a block's array, if there is such a block. <see cref="Block"/> reads the length there,
    /// and a lone query would spend a tenth of its time waiting for that.
    /// </summary>
    public unsafe void Announce(int block)
    {
        if (Sse.IsSupported && block < _blocks.Count)
        {
            // The array may move, but fetching a stale address does no harm.
            Sse.Prefetch0((void*)Unsafe.As<byte[], nint>(ref CollectionsMarshal.AsSpan(_blocks)[block]));
        }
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
                Open([]);
            }

            int used = RowsIn(BlockCount - 1), rows = Math.Min(codes.Length / byteCount, BlockRows - used);
            byte[] block = _blocks[^1];
            if (block.Length < BlockBytes(used + rows, byteCount))
            {
                Array.Resize(ref block, BlockBytes(Math.Clamp(2 * used, used + rows, BlockRows), byteCount));
                _blocks[^1] = block;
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

    private void Open(byte[] block)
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
