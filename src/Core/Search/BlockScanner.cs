using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Search.Kernels;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search;

/// <summary>
/// Takes many queries through one block while it is in the cache. Each query narrows the rows down, by its strongest
/// signs if it may and then by its tables, and scores what is left. One thread's scratch space lives here.
/// </summary>
/// <param name="cells">For codes of cells, of which the layout is then a part.</param>
internal sealed class BlockScanner(
    SketchSet stored, ScanKernel kernel, TableLayout layout, CellLayout? cells, Work work)
{
    /// <summary>Scoring this many rows costs about as much as the tables do for a whole block.</summary>
    private const int FewRows = 12;

    private readonly AlignedBytes _partials = new(ScanKernel.QueryGroup * layout.PartialBytes);

    // Queries wait here, each with the rows still open to it, until there are enough to share a pass of the tables.
    private readonly QueryScan[] _waiting = new QueryScan[ScanKernel.QueryGroup];
    private readonly CostTables[] _tables = new CostTables[ScanKernel.QueryGroup];
    private readonly ulong[] _open = new ulong[ScanKernel.QueryGroup * Strips];

    // Codes that some query has scored, back in one piece for the next.
    private readonly byte[] _codes = GC.AllocateUninitializedArray<byte>(
        Math.Min(stored.Count, Rows) * stored.Sketcher.ByteCount);
    private readonly int _byteCount = stored.Sketcher.ByteCount;
    private readonly ulong[] _gathered = new ulong[Strips];

    private readonly BlockCorrections? _corrections = stored.Sketcher.Matrix.Model is null ? null : new(layout);
    private AlignedBytes? _planes;
    private AlignedBytes? _spread;
    private bool _isSpread;
    private int _firstIndex;
    private int _scores;

    /// <returns>How many rows were scored in full.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Scan(int firstBlock, int blocks, LiveRows live, ReadOnlySpan<QueryScan> queries)
    {
        _scores = 0;
        for (int block = firstBlock, end = firstBlock + blocks; block < end;)
        {
            if (queries is [var lone] && CanStream(lone))
            {
                block += Stream(block, end, live, lone);
            }
            else
            {
                Scan(block, live.Of(block), queries);
                block++;
            }
        }

        return _scores;
    }

    private bool CanStream(QueryScan query) =>
        query is { StrongSigns: null, HasTables: true } && _corrections is null && cells is not { IsSpread: true };

    /// <summary>
    /// A lone query waits on memory, and would leave it idle between blocks. So it takes all that lie together in one
    /// pass, and stops only for rows to score.
    /// </summary>
    /// <returns>How many blocks those were.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Stream(int firstBlock, int endBlock, LiveRows live, QueryScan query)
    {
        ReadOnlySpan<byte> run = stored.Run(firstBlock, endBlock);
        (int firstIndex, int blockBytes) = (stored.FirstIndex(firstBlock), Rows * _byteCount);
        for (int strip = 0; query.HasTables; strip++)
        {
            CostTables tables = query.Tables(layout);
            ulong rows = kernel.NextWithin(run, layout, tables, query.Limit, ref strip);
            if (rows == 0)
            {
                break;
            }

            (int block, int own) = Math.DivRem(strip, Strips);
            Begin(firstIndex + (block * Rows));
            Score(run[(block * blockBytes)..], query, own, rows & live.Of(firstBlock + block)[own]);
        }

        return ((run.Length - 1) / blockBytes) + 1;
    }

    /// <summary>Forgets the block before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(int firstIndex)
    {
        (_firstIndex, _isSpread) = (firstIndex, false);
        _gathered.AsSpan().Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(int blockIndex, ReadOnlySpan<ulong> live, ReadOnlySpan<QueryScan> queries)
    {
        ReadOnlySpan<byte> block = stored.Block(blockIndex);
        Span<byte> planes = [];
        Begin(stored.FirstIndex(blockIndex));
        if (queries.Length >= ScanKernel.QueryGroup || queries is [{ StrongSigns: not null }, ..])
        {
            Fetch(block);
        }

        _corrections?.Load(block);
        int waiting = 0, liveCount = CountRows(live);
        foreach (QueryScan query in queries)
        {
            Span<ulong> open = _open.AsSpan(waiting * Strips, Strips);
            int left = liveCount;
            if (query.StrongSigns is { } strong && strong.Aim(query.Hits.Floor))
            {
                if (planes.IsEmpty)
                {
                    planes = (_planes ??= new(16 * layout.SignBytes * ScanKernel.PlaneBytes)).Span;
                    kernel.Transpose(block, layout, planes);
                }

                left = kernel.Sieve(planes, strong.Planes, strong.Cutoffs, live, open) ? CountRows(open) : 0;
            }
            else
            {
                live[..Strips].CopyTo(open);
            }

            // Some queries have no tables until they have a floor.
            for (int strip = 0; left > FewRows && !query.HasTables; strip++)
            {
                Score(block, query, strip, open[strip]);
                left -= BitOperations.PopCount(open[strip]);
                open[strip] = 0;
            }

            if (left > FewRows)
            {
                (_waiting[waiting], _tables[waiting]) = (query, query.Tables(layout));
                if (++waiting == ScanKernel.QueryGroup)
                {
                    LookUp(block, waiting);
                    waiting = 0;
                }
            }
            else if (left > 0)
            {
                for (int strip = 0; strip < Strips; strip++)
                {
                    Score(block, query, strip, open[strip]);
                }
            }
        }

        LookUp(block, waiting);
    }

    /// <summary>Pulls a block into the cache in address order, which is much faster than the order in which these queries read it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fetch(ReadOnlySpan<byte> block)
    {
        for (int at = 0; at < block.Length; at += AlignedBytes.Line)
        {
            _ = Volatile.Read(in block[at]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountRows(ReadOnlySpan<ulong> strips)
    {
        int count = 0;
        foreach (ulong rows in strips)
        {
            count += BitOperations.PopCount(rows);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(ReadOnlySpan<byte> block, int waiting)
    {
        int strips = block.Length / (_byteCount * StripRows);
        ReadOnlySpan<byte> codes = waiting > 0 && cells is { IsSpread: true } ? Spread(block) : block;
        kernel.Sum(codes, layout, _tables.AsSpan(0, waiting), _partials.Span);
        for (int i = 0; i < waiting; i++)
        {
            QueryScan query = _waiting[i];
            ReadOnlySpan<byte> partials = _partials.Span.Slice(i * layout.PartialBytes, layout.PartialBytes);
            if (query is SignScan { Trained: not null } trained)
            {
                for (int strip = 0; strip < strips; strip++)
                {
                    Score(block, query, strip, _corrections!.MayReachFloor(trained, _tables[i], partials,
                        strip) & _open[(i * Strips) + strip]);
                }

                continue;
            }

            for (int strip = 0; kernel.NextWithin(partials, query.Limit, ref strip, strips) is not 0 and var rows; strip++)
            {
                Score(block, query, strip, rows & _open[(i * Strips) + strip]);
            }
        }
    }

    private ReadOnlySpan<byte> Spread(ReadOnlySpan<byte> block)
    {
        Span<byte> spread =
            (_spread ??= new(Rows * layout.ByteCount)).Span[..(block.Length / _byteCount * layout.ByteCount)];
        if (!_isSpread)
        {
            cells!.Spread(block, spread);
            _isSpread = true;
        }

        return spread;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Score(ReadOnlySpan<byte> block, QueryScan query, int strip, ulong rows)
    {
        for (; rows != 0; rows &= rows - 1, _scores++)
        {
            work.Token.ThrowIfCancellationRequested();
            int row = (strip * StripRows) + BitOperations.TrailingZeroCount(rows);
            Span<byte> code = _codes.AsSpan(row * _byteCount, _byteCount);
            if ((_gathered[strip] & (1UL << row)) == 0)
            {
                _gathered[strip] |= 1UL << row;
                Read(block, row, code);
            }

            query.Score(_firstIndex + row, code);
        }
    }
}
