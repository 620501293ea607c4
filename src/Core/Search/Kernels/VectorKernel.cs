using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search.Kernels;

/// <summary>The table look-ups, with a row in each byte lane.</summary>
[SkipLocalsInit]
internal sealed unsafe partial class VectorKernel<TLanes, T> : ScanKernel
    where TLanes : struct, ILanes<T>
    where T : unmanaged
{
    public override int TableBits => TLanes.TableBits;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sum(ReadOnlySpan<byte> block, TableLayout layout, ReadOnlySpan<MismatchTables> queries, Span<byte> partials)
    {
        int rows = block.Length / layout.ByteCount;
        fixed (byte* codes = block, sums = partials[..(queries.Length * layout.PartialBytes)])
        {
            if (queries.Length == QueryGroup)
            {
                fixed (byte* a = queries[0].Entries, b = queries[1].Entries, c = queries[2].Entries, d = queries[3].Entries)
                {
                    Sum<Four>(codes, rows, layout, a, b, c, d, sums);
                }

                return;
            }

            for (int query = 0; query < queries.Length; query++)
            {
                fixed (byte* tables = queries[query].Entries)
                {
                    Sum<One>(codes, rows, layout, tables, null, null, null, sums + (query * layout.PartialBytes));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ulong NextWithin(ReadOnlySpan<byte> partials, ushort limit, ref int strip, int end)
    {
        T limits = TLanes.Create(limit), lowBytes = TLanes.Create(0x00FF);
        fixed (byte* start = partials)
        {
            for (int next = strip; next < end; next++)
            {
                ulong within = 0;
                for (int row = 0; row < StripRows; row += sizeof(T))
                {
                    // Even and odd rows are widened where they lie, which needs no shuffle.
                    T even = default, odd = default;
                    for (byte* at = start + (next * StripRows) + row; at < start + partials.Length; at += Rows)
                    {
                        even = TLanes.AddPairs(even, TLanes.And(*(T*)at, lowBytes));
                        odd = TLanes.AddPairs(odd, TLanes.ShiftPairsRight(*(T*)at, 8));
                    }

                    within |= TLanes.TopBits(TLanes.Select(lowBytes, TLanes.PairsAtMost(even, limits), TLanes.PairsAtMost(odd, limits))) << row;
                }

                if (within != 0)
                {
                    strip = next;
                    return within;
                }
            }
        }

        return 0;
    }

    /// <summary>Two vectors of rows against one or four queries, with every sum in a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sum<TQueries>(byte* block, int rows, TableLayout layout, byte* a, byte* b, byte* c, byte* d, byte* partials)
        where TQueries : struct
    {
        nint stripBytes = layout.ByteCount * StripRows, second = sizeof(T) == StripRows ? stripBytes : sizeof(T);
        nint stepTables = TLanes.TableBits == 6 ? 4 * 64 : 2 * 16, stepCodes = TLanes.TableBits == 6 ? 3 * StripRows : StripRows;
        nint tableBytes = layout.Steps * stepTables, groupBytes = layout.GroupSteps * stepTables, partialBytes = layout.PartialBytes;
        for (int row = 0; row < rows; row += 2 * sizeof(T))
        {
            byte* codes = block + Offset(row, 0, layout.ByteCount), last = codes + stripBytes - StripRows, sums = partials + row;
            for (nint at = 0; at < tableBytes; sums += Rows)
            {
                Sums sumsA = default, sumsB = default, sumsC = default, sumsD = default;
                nint end = Math.Min(at + groupBytes, tableBytes);
                do
                {
                    Indices left = new(codes, last), right = new(codes + second, last + second);
                    sumsA.Add(a + at, left, right);
                    if (typeof(TQueries) == typeof(Four))
                    {
                        sumsB.Add(b + at, left, right);
                        sumsC.Add(c + at, left, right);
                        sumsD.Add(d + at, left, right);
                    }

                    codes += stepCodes;
                    at += stepTables;
                }
                while (at < end);

                sumsA.Store(sums);
                if (typeof(TQueries) == typeof(Four))
                {
                    sumsB.Store(sums + partialBytes);
                    sumsC.Store(sums + (2 * partialBytes));
                    sumsD.Store(sums + (3 * partialBytes));
                }
            }
        }
    }

    private struct One;

    private struct Four;

    /// <summary>One step's table indices for a vector of rows, as <see cref="TableLayout.Sign"/> has them.</summary>
    private readonly struct Indices
    {
        public readonly T First, Second, Third, Fourth;

        /// <param name="last">The code's last byte, read again in place of any past it; their tables are zero.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Indices(byte* codes, byte* last)
        {
            T bytes = *(T*)codes;
            if (TLanes.TableBits == 4)
            {
                First = TLanes.And(bytes, TLanes.Create(0x0F0F));
                Second = TLanes.And(TLanes.ShiftPairsRight(bytes, 4), TLanes.Create(0x0F0F));
                return;
            }

            First = bytes;
            Second = *(T*)(codes < last ? codes + StripRows : last);
            Third = *(T*)(codes + StripRows < last ? codes + (2 * StripRows) : last);
            Fourth = TLanes.Select(TLanes.Create(0x0303), TLanes.ShiftPairsRight(First, 6),
                TLanes.Select(TLanes.Create(0x0C0C), TLanes.ShiftPairsRight(Second, 4), TLanes.ShiftPairsRight(Third, 2)));
        }
    }

    private struct Sums
    {
        private T _left, _right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(byte* tables, in Indices left, in Indices right)
        {
            T table = TLanes.LoadTable(tables);
            T leftStep = TLanes.Lookup(table, left.First), rightStep = TLanes.Lookup(table, right.First);
            table = TLanes.LoadTable(tables + (1 << TLanes.TableBits));
            leftStep = TLanes.Add(leftStep, TLanes.Lookup(table, left.Second));
            rightStep = TLanes.Add(rightStep, TLanes.Lookup(table, right.Second));
            if (TLanes.TableBits == 6)
            {
                table = TLanes.LoadTable(tables + (2 * 64));
                leftStep = TLanes.Add(leftStep, TLanes.Lookup(table, left.Third));
                rightStep = TLanes.Add(rightStep, TLanes.Lookup(table, right.Third));
                table = TLanes.LoadTable(tables + (3 * 64));
                leftStep = TLanes.Add(leftStep, TLanes.Lookup(table, left.Fourth));
                rightStep = TLanes.Add(rightStep, TLanes.Lookup(table, right.Fourth));
            }

            _left = TLanes.AddSaturate(_left, leftStep);
            _right = TLanes.AddSaturate(_right, rightStep);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(byte* sums)
        {
            ((T*)sums)[0] = _left;
            ((T*)sums)[1] = _right;
        }
    }
}
