using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search.Kernels;

/// <summary>
/// How codes of several bits a projection meet the tables, each of which must hold whole cells. Cells of 1 or 2 bits
/// do as they are stored, and of 4 in 4-bit tables. Any other block is spread out first, at a cost that all its
/// queries share.
/// </summary>
internal sealed class CellLayout
{
    private readonly int _byteCount;

    /// <summary>Empty where blocks are read as they are.</summary>
    private readonly List<Move> _moves = [];

    /// <param name="bits">At most <paramref name="tableBits"/>.</param>
    public CellLayout(int count, int bits, int byteCount, int tableBits)
    {
        (Count, Bits, Slots, _byteCount) = (count, bits, tableBits / bits, byteCount);

        // The more cells there are, the less a row's cost stands out from the mean, and the finer the tables must be.
        int? groupTables = bits <= 2 ? null : count <= 128 ? 14 : 8;
        if (bits <= 2 || (bits, tableBits) == (4, 4))
        {
            Tables = new TableLayout(count * bits, byteCount, tableBits, groupTables) { HasFullEntries = bits > 2 };
            return;
        }

        (int stepBytes, int stepTables) = TableLayout.StepOf(tableBits);
        int bytes = (count + (Slots * stepTables) - 1) / (Slots * stepTables) * stepBytes;
        Tables = new TableLayout(8 * bytes, bytes, tableBits, groupTables) { HasFullEntries = true };
        for (int bit = 0; bit < count * bits; bit++)
        {
            int target = Tables.Sign(bit / (Slots * bits), bit % (Slots * bits));
            var move = new Move(bit / 8, target / 8, (target % 8) - (bit % 8), Mask: 0);
            if (_moves.Count == 0 || _moves[^1] with { Mask = 0 } != move)
            {
                _moves.Add(move);
            }

            _moves[^1] = move with { Mask = _moves[^1].Mask | (1 << (target % 8)) };
        }
    }

    /// <summary>The number of projections.</summary>
    public int Count { get; }

    public int Bits { get; }

    /// <summary>How many cells a table holds, from the low bits of its index up.</summary>
    public int Slots { get; }

    /// <summary>Of the block as the kernel reads it.</summary>
    public TableLayout Tables { get; }

    public bool IsSpread => _moves.Count > 0;

    /// <summary>The projection in one slot of a table; at least <see cref="Count"/> if there is none.</summary>
    public int Projection(int table, int slot) =>
        IsSpread ? (table * Slots) + slot : Tables.Sign(table, slot * Bits) / Bits;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(ReadOnlySpan<byte> block, Span<byte> target)
    {
        int strips = block.Length / (_byteCount * StripRows), line = StripRows / Vector<byte>.Count;
        target.Clear();
        ReadOnlySpan<Vector<ushort>> from = MemoryMarshal.Cast<byte, Vector<ushort>>(block);
        Span<Vector<ushort>> to = MemoryMarshal.Cast<byte, Vector<ushort>>(target);
        foreach (Move move in _moves)
        {
            // Bytes shift in pairs, and the mask removes what crosses from one to the other.
            (int up, int down) = (Math.Max(move.Shift, 0), Math.Max(-move.Shift, 0));
            var mask = new Vector<ushort>((ushort)(move.Mask * 0x101));
            for (int strip = 0; strip < strips; strip++)
            {
                int source = ((strip * _byteCount) + move.From) * line,
                    place = ((strip * Tables.ByteCount) + move.To) * line;
                for (int i = 0; i < line; i++)
                {
                    to[place + i] |= (from[source + i] << up >>> down) & mask;
                }
            }
        }
    }

    /// <summary>
    /// Some bits of one byte of a code, shifted into a byte of the spread code, where the mask picks them.
    /// </summary>
    private readonly record struct Move(int From, int To, int Shift, int Mask);
}
