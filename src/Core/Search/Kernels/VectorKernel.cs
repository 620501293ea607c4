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
    /// <summary>How far a lone query asks for codes before it reads them. Nearer and further were slower on Zen 5.</summary>
    private const int PrefetchBytes = 12288;

    public override int TableBits => TLanes.TableBits;

    /// <summary>The bytes of tables that one step reads.</summary>
    private static nint StepTables
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.TableBits == 6 ? 4 * 64 : 2 * 16;
    }

    /// <summary>The bytes of a strip that one step reads.</summary>
    private static nint StepCodes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => TLanes.TableBits == 6 ? 3 * StripRows : StripRows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sum(
        ReadOnlySpan<byte> block, TableLayout layout, ReadOnlySpan<CostTables> queries, Span<byte> partials)
    {
        if (layout.HasFullEntries)
        {
            Sum<Full>(block, layout, queries, partials);
        }
        else
        {
            Sum<Small>(block, layout, queries, partials);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ulong NextWithin(ReadOnlySpan<byte> partials, ushort limit, ref int strip, int end)
    {
        T limits = TLanes.Create(limit), lowBytes = TLanes.Create(0x00FF);
        fixed (byte* start = partials)
        {
            byte* stop = start + partials.Length;
            for (int next = strip; next < end; next++)
            {
                ulong within = 0;
                for (int row = 0; row < StripRows; row += sizeof(T))
                {
                    // Even and odd rows are widened where they lie, which needs no shuffle.
                    byte* at = start + (next * StripRows) + row;
                    T bytes = *(T*)at, even = TLanes.And(bytes, lowBytes), odd = TLanes.ShiftPairsRight(bytes, 8);
                    while ((at += Rows) < stop)
                    {
                        bytes = *(T*)at;
                        even = TLanes.AddPairs(even, TLanes.And(bytes, lowBytes));
                        odd = TLanes.AddPairs(odd, TLanes.ShiftPairsRight(bytes, 8));
                    }

                    within |= Within(even, odd, limits) << row;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sum<TEntries>(
        ReadOnlySpan<byte> block, TableLayout layout, ReadOnlySpan<CostTables> queries, Span<byte> partials)
        where TEntries : struct
    {
        int rows = block.Length / layout.ByteCount;
        fixed (byte* codes = block, sums = partials[..(queries.Length * layout.PartialBytes)])
        {
            if (queries.Length == QueryGroup)
            {
                fixed (byte* a = queries[0].Entries, b = queries[1].Entries, c = queries[2].Entries, d = queries[3].Entries)
                {
                    Sum<Four, TEntries>(codes, rows, layout, a, b, c, d, sums);
                }

                return;
            }

            for (int query = 0; query < queries.Length; query++)
            {
                fixed (byte* tables = queries[query].Entries)
                {
                    Sum<One, TEntries>(
                        codes, rows, layout, tables, null, null, null, sums + (query * layout.PartialBytes));
                }
            }
        }
    }

    /// <summary>Two vectors of rows against one or four queries. The vectors are loose locals, since the JIT keeps a struct of them in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sum<TQueries, TEntries>(
        byte* block, int rows, TableLayout layout, byte* a, byte* b, byte* c, byte* d, byte* partials)
        where TQueries : struct
        where TEntries : struct
    {
        // A lone query waits on memory, which is twice as fast when read in one stream. So it never takes two strips
        // at once: its right vector repeats the left, whose look-ups the JIT then shares.
        bool isPair = typeof(TQueries) == typeof(Four) || sizeof(T) < StripRows;
        nint second = !isPair ? 0 : sizeof(T) == StripRows ? layout.ByteCount * StripRows : sizeof(T), partialBytes = layout.PartialBytes;
        nint tableBytes = layout.Steps * StepTables, groupBytes = layout.GroupSteps * StepTables;
        for (int row = 0; row < rows; row += (isPair ? 2 : 1) * sizeof(T))
        {
            byte* codes = block + Offset(row, 0, layout.ByteCount), sums = partials + row;
            for (nint at = 0, advance = layout.FirstStepBytes * StripRows; at < tableBytes; sums += Rows)
            {
                T leftA = default, rightA = default, leftB = default, rightB = default, leftC = default, rightC = default, leftD = default, rightD = default;
                nint end = Math.Min(at + groupBytes, tableBytes);
                do
                {
                    if (typeof(TQueries) == typeof(One))
                    {
                        Prefetch(codes);
                    }

                    Indices(codes, out T l0, out T l1, out T l2, out T l3);
                    Indices(codes + second, out T r0, out T r1, out T r2, out T r3);
                    Step<TEntries>(a + at, ref leftA, l0, l1, l2, l3, ref rightA, r0, r1, r2, r3);
                    if (typeof(TQueries) == typeof(Four))
                    {
                        Step<TEntries>(b + at, ref leftB, l0, l1, l2, l3, ref rightB, r0, r1, r2, r3);
                        Step<TEntries>(c + at, ref leftC, l0, l1, l2, l3, ref rightC, r0, r1, r2, r3);
                        Step<TEntries>(d + at, ref leftD, l0, l1, l2, l3, ref rightD, r0, r1, r2, r3);
                    }

                    codes += advance;
                    advance = StepCodes;
                    at += StepTables;
                }
                while (at < end);

                *(T*)sums = leftA;
                if (isPair)
                {
                    ((T*)sums)[1] = rightA;
                }

                if (typeof(TQueries) == typeof(Four))
                {
                    Store(sums + partialBytes, leftB, rightB);
                    Store(sums + (2 * partialBytes), leftC, rightC);
                    Store(sums + (3 * partialBytes), leftD, rightD);
                }
            }
        }
    }

    /// <summary>Asks for as many lines as a step reads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(byte* codes)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(codes + PrefetchBytes);
            if (TLanes.TableBits == 6)
            {
                Sse.Prefetch0(codes + PrefetchBytes + StripRows);
                Sse.Prefetch0(codes + PrefetchBytes + (2 * StripRows));
            }
        }
    }

    /// <summary>The rows of a vector whose sums are at most the limits, from the sums of its even and odd rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Within(T even, T odd, T limits) => TLanes.AnyPairAtMost(even, odd, limits)
        ? TLanes.TopBits(
            TLanes.Select(TLanes.Create(0x00FF), TLanes.PairsAtMost(even, limits), TLanes.PairsAtMost(odd, limits)))
        : 0;

    /// <summary>One step's table indices for a vector of rows, as <see cref="TableLayout.Sign"/> has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Indices(byte* codes, out T first, out T second, out T third, out T fourth)
    {
        if (TLanes.TableBits == 4)
        {
            T bytes = *(T*)codes;
            first = TLanes.And(bytes, TLanes.Create(0x0F0F));
            second = TLanes.And(TLanes.ShiftPairsRight(bytes, 4), TLanes.Create(0x0F0F));
            third = fourth = default;
            return;
        }

        first = *(T*)codes;
        second = *(T*)(codes + StripRows);
        third = *(T*)(codes + (2 * StripRows));
        fourth = TLanes.Select(TLanes.Create(0x0303), TLanes.ShiftPairsRight(first, 6),
            TLanes.Select(TLanes.Create(0x0C0C), TLanes.ShiftPairsRight(second, 4), TLanes.ShiftPairsRight(third, 2)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<TEntries>(
        byte* tables, ref T left, T l0, T l1, T l2, T l3, ref T right, T r0, T r1, T r2, T r3)
        where TEntries : struct
    {
        T first = TLanes.LoadTable(tables), second = TLanes.LoadTable(tables + (1 << TLanes.TableBits));
        if (TLanes.TableBits == 4)
        {
            left = TLanes.AddSaturate(left, LookUpTwo<TEntries>(first, l0, second, l1));
            right = TLanes.AddSaturate(right, LookUpTwo<TEntries>(first, r0, second, r1));
            return;
        }

        T third = TLanes.LoadTable(tables + (2 * 64)), fourth = TLanes.LoadTable(tables + (3 * 64));
        left = TLanes.AddSaturate(left,
            Add<TEntries>(LookUpTwo<TEntries>(first, l0, second, l1), LookUpTwo<TEntries>(third, l2, fourth, l3)));
        right = TLanes.AddSaturate(right,
            Add<TEntries>(LookUpTwo<TEntries>(first, r0, second, r1), LookUpTwo<TEntries>(third, r2, fourth, r3)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T LookUpTwo<TEntries>(T table, T indices, T otherTable, T otherIndices)
        where TEntries : struct =>
            Add<TEntries>(TLanes.Lookup(table, indices), TLanes.Lookup(otherTable, otherIndices));

    /// <summary>Processors have more units for a plain addition than for one that saturates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Add<TEntries>(T left, T right)
        where TEntries : struct =>
            typeof(TEntries) == typeof(Full) ? TLanes.AddSaturate(left, right) : TLanes.Add(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(byte* sums, T left, T right)
    {
        ((T*)sums)[0] = left;
        ((T*)sums)[1] = right;
    }

    private struct One;

    private struct Four;

    private struct Small;

    private struct Full;
}
