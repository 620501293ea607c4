using System.Runtime.CompilerServices;
using System.Text;
using SignFull.Core.Search;

namespace SignFull.Core.Storage.Blocks;

/// <summary>The saved records of one block. They stay packed until one is asked for.</summary>
internal sealed class RecordBlock
{
    public const int Rows = SketchSet.BlockRows;

    public static readonly RecordBlock Empty = new([], 0);

    private readonly byte[] _bytes;
    private readonly int[] _starts;

    /// <exception cref="ArgumentOutOfRangeException">The bytes end before the records do.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RecordBlock(byte[] bytes, int count)
    {
        (_bytes, _starts) = (bytes, new int[count + 1]);
        for (int slot = 0; slot < count; slot++)
        {
            _starts[slot + 1] = _starts[slot] + this[slot].Length;
        }
    }

    public int Count => _starts.Length - 1;

    public ReadOnlySpan<byte> Bytes => _bytes;

    public PackedRecord this[int slot] => new(_bytes.AsSpan(_starts[slot]));

    /// <summary>How many blocks so many records take.</summary>
    public static int BlocksFor(int records) => (records + Rows - 1) / Rows;

    /// <summary>How many of so many records lie in a block.</summary>
    public static int RowsIn(int block, int records) => Math.Clamp(records - (block * Rows), 0, Rows);

    /// <summary>A copy with some records replaced or added.</summary>
    /// <param name="editAt">The record for a slot, or null to keep the one that is there.</param>
    public RecordBlock With(int count, Func<int, StoredRecord?> editAt)
    {
        using var stream = new MemoryStream(_bytes.Length);
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        for (int slot = 0; slot < count; slot++)
        {
            if (editAt(slot) is { } edited)
            {
                PackedRecord.Write(writer, edited);
            }
            else
            {
                writer.Write(_bytes.AsSpan(_starts[slot].._starts[slot + 1]));
            }
        }

        return new(stream.ToArray(), count);
    }
}
