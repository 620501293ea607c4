using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;

namespace SignFull.Core.Search.Bands;

/// <summary>
/// Each row as a list of symbols on which similar rows tend to agree: min-hashes for text, and runs of
/// four signs for vectors. They are held a column at a time, because a band reads a few columns of every row.
/// </summary>
internal sealed class BandSymbols
{
    private const int SignsPerSymbol = 4;
    private const int TileRows = 64;

    /// <summary>Columns share an array up to this size.</summary>
    private const int ArrayBytes = 1 << 28;

    private readonly RowKind _kind;
    private readonly ArraySegment<byte>[] _columns;

    public BandSymbols(RowKind kind, int rowCount, int? symbolCount = null)
    {
        _kind = kind;
        _columns = new ArraySegment<byte>[symbolCount ?? CountFor(kind)];
        int sharing = Math.Clamp(ArrayBytes / Math.Max(rowCount, 1), 1, _columns.Length);
        byte[] array = [];
        for (int column = 0; column < _columns.Length; column++)
        {
            int left = _columns.Length - column;
            array = column % sharing == 0 ? LargeArray.Allocate<byte>(Math.Min(sharing, left) * rowCount) : array;
            _columns[column] = new(array, column % sharing * rowCount, rowCount);
        }
    }

    public static int CountFor(RowKind kind) => kind == RowKind.Text ? MinHash.SymbolCount : SignCode.Bits / SignsPerSymbol;

    /// <summary>How often two rows at this cosine agree on one symbol.</summary>
    public static double Agreement(RowKind kind, double cosine) =>
        kind == RowKind.Text ? MinHash.Agreement(cosine) : Math.Pow(1 - SignCode.Disagreement(cosine), SignsPerSymbol);

    /// <summary>Fills in the rows from firstRow on. Threads may fill different rows at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int firstRow, VectorBatch vectors, Span<SignCode> codes)
    {
        int width = _columns.Length;
        Span<byte> tile = stackalloc byte[TileRows * width];
        for (int start = 0; start < vectors.Count; start += TileRows)
        {
            int count = Math.Min(TileRows, vectors.Count - start);
            for (int i = 0; i < count; i++)
            {
                Span<byte> symbols = tile.Slice(i * width, width);
                if (_kind == RowKind.Text)
                {
                    MinHash.Compute(vectors.Features(start + i), vectors.Values(start + i), symbols, InstructionSets.Best);
                }
                else
                {
                    SplitSigns(codes[start + i], symbols);
                }
            }

            for (int column = 0; column < width; column++)
            {
                Span<byte> target = _columns[column].AsSpan(firstRow + start, count);
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] = tile[(i * width) + column];
                }
            }
        }
    }

    public void CopyRow(int row, Span<byte> symbols)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            symbols[column] = _columns[column][row];
        }
    }

    public void SetRow(int row, ReadOnlySpan<byte> symbols)
    {
        for (int column = 0; column < _columns.Length; column++)
        {
            _columns[column].AsSpan()[row] = symbols[column];
        }
    }

    /// <summary>
    /// Drops the pairs, each (row &lt;&lt; 32 | other row), whose min-hashes agree too seldom for a pair at the threshold.
    /// That is evidence apart from their signs, and much cheaper than the exact cosine that it spares.
    /// </summary>
    public void DropUnlikely(List<ulong> pairs, double threshold, double miss, Work work)
    {
        if (_kind != RowKind.Text)
        {
            return;
        }

        const int Step = 1 << 18;
        int least = Binomial.Least(_columns.Length, MinHash.LeastAgreement(threshold), miss);
        ushort[] agreeing = new ushort[pairs.Count];
        work.For((pairs.Count + Step - 1) / Step, part =>
        {
            Range some = (part * Step)..Math.Min(pairs.Count, (part + 1) * Step);
            foreach (ArraySegment<byte> column in _columns)
            {
                CountAgreeing(column, CollectionsMarshal.AsSpan(pairs)[some], agreeing.AsSpan(some));
            }
        }, "Sifting candidates");

        int kept = 0;
        for (int i = 0; i < pairs.Count; i++)
        {
            pairs[kept] = pairs[i];
            kept += agreeing[i] >= least ? 1 : 0;
        }

        pairs.RemoveRange(kept, pairs.Count - kept);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountAgreeing(ReadOnlySpan<byte> column, ReadOnlySpan<ulong> pairs, Span<ushort> counts)
    {
        for (int i = 0; i < pairs.Length; i++)
        {
            counts[i] += (ushort)(column[(int)(pairs[i] >> 32)] == column[(int)pairs[i]] ? 1 : 0);
        }
    }

    /// <summary>The key of each of the rows in one band. Rows that agree on all its symbols get the same key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keys(ReadOnlySpan<int> band, ReadOnlySpan<int> rows, Span<uint> keys)
    {
        keys = keys[..rows.Length];
        keys.Fill(0x2545F491);
        foreach (int symbol in band)
        {
            ReadOnlySpan<byte> column = _columns[symbol];
            for (int i = 0; i < rows.Length; i++)
            {
                keys[i] = BitOperations.RotateLeft((keys[i] ^ column[rows[i]]) * 0x9E3779B1, 13);
            }
        }
    }

    public static void SplitSigns(SignCode signs, Span<byte> symbols)
    {
        ReadOnlySpan<byte> code = SignCode.AsBytes(new(ref signs));
        for (int i = 0; i < code.Length; i++)
        {
            (symbols[2 * i], symbols[(2 * i) + 1]) = ((byte)(code[i] & 15), (byte)(code[i] >> 4));
        }
    }
}
