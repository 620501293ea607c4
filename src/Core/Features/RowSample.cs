using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Features;

/// <summary>
/// The distinct rows with the smallest content hashes: the shortest run of them, in hash order, that
/// reaches a row limit or a byte limit. It does not depend on the order of the input, and the sample
/// of several samples is the sample of all their rows.
/// </summary>
/// <remarks>
/// A text row is packed as UTF-16, each cell after its length. A vector is packed as its non-zero
/// values and then their indices, so that a dense row and its sparse twin are the same row.
/// </remarks>
internal sealed class RowSample(int maxBytes = RowSample.MaxBytes)
{
    public const int MaxRows = 50_000;
    public const int MaxBytes = 16 << 20;

    private const int EntryBytes = sizeof(double) + sizeof(uint);

    private readonly PriorityQueue<byte[], ulong> _largestFirst = new();
    private readonly HashSet<ulong> _hashes = [];
    private long _bytes;
    private ulong _cutoff = ulong.MaxValue;
    private byte[] _buffer = new byte[1024];

    /// <summary>Whether a sample has reached a limit, and so may not hold every distinct row.</summary>
    public static bool IsFull(byte[][] rows) => rows.Length >= MaxRows || rows.Sum(row => (long)row.Length) >= MaxBytes;

    public static ReadOnlySpan<char> NextCell(ref ReadOnlySpan<char> row)
    {
        ReadOnlySpan<char> cell = row.Slice(1, row[0]);
        row = row[(1 + cell.Length)..];
        return cell;
    }

    public static ReadOnlySpan<char> Cells(byte[] row) => MemoryMarshal.Cast<byte, char>(row);

    public static ReadOnlySpan<double> Numbers(byte[] row) => MemoryMarshal.Cast<byte, double>(row.AsSpan(0, row.Length / EntryBytes * sizeof(double)));

    public static ReadOnlySpan<uint> Indices(byte[] row) => MemoryMarshal.Cast<byte, uint>(row.AsSpan(row.Length / EntryBytes * sizeof(double)));

    public void Add(RowBatch rows)
    {
        for (int row = 0; row < rows.Count; row++)
        {
            Add(Pack(rows, row));
        }
    }

    /// <summary>
    /// The same as adding each batch. The rows are hashed on all threads, and those with the least hashes go in first,
    /// which spares most of the others going in only to be pushed out.
    /// </summary>
    public void Add(RowTable rows, Work work)
    {
        if (rows.Count <= MaxRows)
        {
            foreach (RowBatch batch in rows.Batches)
            {
                work.Token.ThrowIfCancellationRequested();
                Add(batch);
            }

            return;
        }

        var hashes = new ulong[rows.Batches.Count][];
        work.For(hashes.Length, () => new RowSample(), (at, scratch) => hashes[at] = scratch.Hash(rows.Batches[at]),
            "Sampling");
        ulong likely = (ulong)(Math.Min(1.1 * MaxRows / rows.Count, 1) * ulong.MaxValue);
        AddBetween(0, likely);
        AddBetween(likely, ulong.MaxValue);

        void AddBetween(ulong least, ulong most)
        {
            foreach ((RowBatch batch, ulong[] own) in rows.Batches.Zip(hashes))
            {
                work.Token.ThrowIfCancellationRequested();
                for (int row = 0; row < own.Length; row++)
                {
                    if (own[row] >= least && own[row] <= Math.Min(most, _cutoff))
                    {
                        Add(Pack(batch, row));
                    }
                }
            }
        }
    }

    /// <returns>False if the row's hash is too high for the sample.</returns>
    public bool Add(ReadOnlySpan<byte> packed)
    {
        ulong hash = XxHash3.HashToUInt64(packed);
        if (hash > _cutoff || !packed.ContainsAnyExcept((byte)0) || !_hashes.Add(hash))
        {
            return hash <= _cutoff;
        }

        _largestFirst.Enqueue(packed.ToArray(), ~hash);
        _bytes += packed.Length;
        while (_largestFirst.TryPeek(out byte[]? last, out ulong order) && (_hashes.Count >= MaxRows || _bytes >= maxBytes))
        {
            _cutoff = ~order;
            if (_hashes.Count <= MaxRows && _bytes - last.Length < maxBytes)
            {
                break;
            }

            _largestFirst.Dequeue();
            _hashes.Remove(~order);
            _bytes -= last.Length;
        }

        return true;
    }

    /// <summary>The packed rows, in an order that depends on their content alone.</summary>
    public byte[][] ToArray()
    {
        var rows = new byte[_hashes.Count][];
        ulong[] keys = new ulong[rows.Length];
        int at = 0;
        foreach ((byte[] row, ulong order) in _largestFirst.UnorderedItems)
        {
            (rows[at], keys[at]) = (row, order);
            at++;
        }

        Array.Sort(keys, rows);
        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong[] Hash(RowBatch batch)
    {
        ulong[] hashes = new ulong[batch.Count];
        for (int row = 0; row < hashes.Length; row++)
        {
            hashes[row] = XxHash3.HashToUInt64(Pack(batch, row));
        }

        return hashes;
    }

    /// <summary>Valid until the next call. An unreadable row is empty, and so is never sampled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Pack(RowBatch rows, int row)
    {
        int length = rows.IsUnreadable(row) ? 0
            : rows.Layout.Kind == RowKind.Text ? PackText(rows, row)
            : PackVector(rows, row);
        return _buffer.AsSpan(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PackText(RowBatch rows, int row)
    {
        int used = 0;
        for (int column = 0, count = rows.Layout.Columns!.Count; column < count; column++)
        {
            ReadOnlySpan<char> cell = rows.Text(row, column);
            cell = cell[..Math.Min(cell.Length, char.MaxValue)];
            Span<char> packed = MemoryMarshal.Cast<byte, char>(Room((used + 1 + cell.Length) * sizeof(char)));
            packed[used] = (char)cell.Length;
            cell.CopyTo(packed[(used + 1)..]);
            used += 1 + cell.Length;
        }

        return used * sizeof(char);
    }

    private int PackVector(RowBatch rows, int row)
    {
        ReadOnlySpan<double> numbers = rows.Numbers(row);
        ReadOnlySpan<uint> indices = rows.IsSparse ? rows.Indices(row) : [];
        int count = numbers.Length - numbers.Count(0.0);
        Span<byte> packed = Room(count * EntryBytes);
        Span<double> packedNumbers = MemoryMarshal.Cast<byte, double>(packed[..(count * sizeof(double))]);
        Span<uint> packedIndices = MemoryMarshal.Cast<byte, uint>(packed[(count * sizeof(double))..]);
        for (int i = 0, at = 0; at < count; i++)
        {
            packedNumbers[at] = numbers[i];
            packedIndices[at] = indices.IsEmpty ? (uint)i : indices[i];
            at += numbers[i] != 0 ? 1 : 0;
        }

        return packed.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int bytes)
    {
        if (_buffer.Length < bytes)
        {
            Array.Resize(ref _buffer, bytes + (bytes / 2));
        }

        return _buffer.AsSpan(0, bytes);
    }
}
