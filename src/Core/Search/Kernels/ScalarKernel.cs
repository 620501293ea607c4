using System.Runtime.CompilerServices;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search.Kernels;

/// <summary>The reference: each loop a row at a time. It also runs where the processor has no byte shuffle.</summary>
internal sealed class ScalarKernel : ScanKernel
{
    public override int TableBits => 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sum(
        ReadOnlySpan<byte> block, TableLayout layout, ReadOnlySpan<CostTables> queries, Span<byte> partials)
    {
        for (int query = 0, rows = block.Length / layout.ByteCount; query < queries.Length; query++)
        {
            ReadOnlySpan<byte> tables = queries[query].Entries;
            for (int group = 0; group < layout.Groups; group++)
            {
                Span<byte> sums = partials.Slice((query * layout.PartialBytes) + (group * Rows), rows);
                for (int row = 0; row < rows; row++)
                {
                    sums[row] = GroupSum(block, layout, tables, row, group);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ulong NextWithin(
        ReadOnlySpan<byte> strips, TableLayout layout, CostTables tables, ushort limit, ref int strip)
    {
        for (; strip < strips.Length / (layout.ByteCount * StripRows); strip++)
        {
            ulong within = 0;
            for (int row = 0; row < StripRows; row++)
            {
                int sum = 0;
                for (int group = 0; group < layout.Groups; group++)
                {
                    sum += GroupSum(strips, layout, tables.Entries, (strip * StripRows) + row, group);
                }

                within |= (sum <= limit ? 1UL : 0) << row;
            }

            if (within != 0)
            {
                return within;
            }
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ulong NextWithin(ReadOnlySpan<byte> partials, ushort limit, ref int strip, int end)
    {
        for (; strip < end; strip++)
        {
            ulong within = 0;
            for (int row = 0; row < StripRows; row++)
            {
                int sum = 0;
                for (int at = (strip * StripRows) + row; at < partials.Length; at += Rows)
                {
                    sum += partials[at];
                }

                within |= (sum <= limit ? 1UL : 0) << row;
            }

            if (within != 0)
            {
                return within;
            }
        }

        return 0;
    }

    public override void Transpose(ReadOnlySpan<byte> block, TableLayout layout, Span<byte> planes)
    {
        planes.Clear();
        for (int row = 0; row < block.Length / layout.ByteCount; row++)
        {
            for (int sign = 0; sign < 8 * layout.SignBytes; sign++)
            {
                int bit = (block[Offset(row, sign >> 3, layout.ByteCount)] >> (sign & 7)) & 1;
                planes[(((2 * sign) + 1 - bit) * PlaneBytes) + (row >> 3)] |= (byte)(1 << (row & 7));
            }
        }
    }

    public override bool Sieve(ReadOnlySpan<byte> planes, ReadOnlySpan<int> chosen, ReadOnlySpan<byte> cutoffs, ReadOnlySpan<ulong> rows, Span<ulong> kept)
    {
        rows.CopyTo(kept);
        for (int row = 0; row < Rows; row++)
        {
            for (int stage = 0, next = 0, count = 0; stage < cutoffs.Length && (kept[row / StripRows] & (1UL << row)) != 0; stage++)
            {
                for (; next < 32 << stage; next++)
                {
                    count += (planes[chosen[next] + (row >> 3)] >> (row & 7)) & 1;
                }

                if (count > cutoffs[stage])
                {
                    kept[row / StripRows] &= ~(1UL << row);
                }
            }
        }

        return kept.ContainsAnyExcept(0UL);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte GroupSum(
        ReadOnlySpan<byte> block, TableLayout layout, ReadOnlySpan<byte> tables, int row, int group)
    {
        int first = group * layout.GroupSteps, end = Math.Min(first + layout.GroupSteps, layout.Steps), sum = 0;
        for (int step = first, at = Offset(row, first, layout.ByteCount); step < end; step++, at += StripRows)
        {
            sum += tables[(32 * step) + (block[at] & 15)] + tables[(32 * step) + 16 + (block[at] >> 4)];
        }

        return byte.CreateSaturating(sum);
    }
}
