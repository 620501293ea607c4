using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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

    /// <summary>The keys of so many neighbouring rows are made at once.</summary>
    private const int RunRows = 8;

    private const uint KeySeed = 0x2545F491, KeyFactor = 0x9E3779B1;
    private const int KeyTurn = 13;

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

    /// <summary>Makes them, pages and all, on another thread. That takes long enough to be worth starting early.</summary>
    public static Task<BandSymbols> Prepare(RowKind kind, int rowCount) => Task.Run(() =>
    {
        var symbols = new BandSymbols(kind, rowCount);
        Array.ForEach(symbols._columns, column => LargeArray.Touch(column));
        return symbols;
    });

    public static int CountFor(RowKind kind) => kind == RowKind.Text ? MinHash.SymbolCount : SignCode.Bits / SignsPerSymbol;

    /// <summary>How often two rows at this cosine agree on one symbol.</summary>
    public static double Agreement(RowKind kind, double cosine) =>
        kind == RowKind.Text ? MinHash.Agreement(cosine) : Math.Pow(1 - SignCode.Disagreement(cosine), SignsPerSymbol);

    /// <summary>Fills in the rows from firstRow on. Threads may fill different rows at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int firstRow, VectorBatch vectors, Span<SignCode> codes)
    {
        int width = _columns.Length;
        Span<byte> tile = stackalloc byte[TileRows * width], turned = stackalloc byte[TileRows * width];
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

            ByteTile.Transpose(tile, TileRows, turned);
            for (int column = 0; column < width; column++)
            {
                turned.Slice(column * TileRows, count).CopyTo(_columns[column].AsSpan(firstRow + start));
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

        const int Step = 1 << 15;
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
        var columns = new ArraySegment<byte>[band.Length];
        for (int i = 0; i < band.Length; i++)
        {
            columns[i] = _columns[band[i]];
        }

        // Nearly all rows are searched, so most come in runs.
        for (int i = 0; i < rows.Length;)
        {
            if (i + RunRows <= rows.Length && IsRun(rows.Slice(i, RunRows)))
            {
                KeysOfRun(columns, rows[i], keys.Slice(i, RunRows));
                i += RunRows;
                continue;
            }

            uint key = KeySeed;
            foreach (ArraySegment<byte> column in columns)
            {
                key = BitOperations.RotateLeft((key ^ column[rows[i]]) * KeyFactor, KeyTurn);
            }

            keys[i++] = key;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsRun(ReadOnlySpan<int> rows) =>
        Vector256.Create(rows) == Vector256.CreateSequence(rows[0], 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void KeysOfRun(ArraySegment<byte>[] columns, int first, Span<uint> keys)
    {
        var key = Vector256.Create(KeySeed);
        foreach (ArraySegment<byte> column in columns)
        {
            Vector128<byte> symbols =
                Vector128.CreateScalar(MemoryMarshal.Read<ulong>(column.AsSpan(first, RunRows))).AsByte();
            key = (key ^ Vector256.WidenLower(Vector128.WidenLower(symbols).ToVector256())) * KeyFactor;
            key = (key << KeyTurn) | (key >>> (32 - KeyTurn));
        }

        key.CopyTo(keys);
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
