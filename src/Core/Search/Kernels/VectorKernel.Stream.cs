using System.Runtime.CompilerServices;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search.Kernels;

/// <summary>The look-ups of a lone query, whose sums never leave the registers.</summary>
internal sealed unsafe partial class VectorKernel<TLanes, T>
{
    public override ulong NextWithin(
        ReadOnlySpan<byte> strips, TableLayout layout, CostTables tables, ushort limit, ref int strip)
    {
        int end = strips.Length / (layout.ByteCount * StripRows);
        fixed (byte* codes = strips, entries = tables.Entries)
        {
            return layout.HasFullEntries
                ? NextWithin<Full>(codes, layout, entries, limit, ref strip, end)
                : NextWithin<Small>(codes, layout, entries, limit, ref strip, end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static ulong NextWithin<TEntries>(
        byte* strips, TableLayout layout, byte* tables, ushort limit, ref int strip, int endStrip)
        where TEntries : struct
    {
        T limits = TLanes.Create(limit), lowBytes = TLanes.Create(0x00FF);
        nint tableBytes = layout.Steps * StepTables, groupBytes = layout.GroupSteps * StepTables;
        nint stripBytes = layout.ByteCount * StripRows, firstAdvance = layout.FirstStepBytes * StripRows;

        // As in Sum, a vector that takes a whole strip has no partner: the right one repeats the left.
        nint second = sizeof(T) < StripRows ? sizeof(T) : 0;
        for (int next = strip; next < endStrip; next++)
        {
            ulong within = 0;
            for (int row = 0; row < StripRows; row += 2 * sizeof(T))
            {
                byte* codes = strips + (next * stripBytes) + row;
                T leftEven = default, leftOdd = default, rightEven = default, rightOdd = default;
                for (nint at = 0, advance = firstAdvance; at < tableBytes;)
                {
                    T left = default, right = default;
                    nint end = Math.Min(at + groupBytes, tableBytes);
                    do
                    {
                        Prefetch(codes);
                        Indices(codes, out T l0, out T l1, out T l2, out T l3);
                        Indices(codes + second, out T r0, out T r1, out T r2, out T r3);
                        Step<TEntries>(tables + at, ref left, l0, l1, l2, l3, ref right, r0, r1, r2, r3);
                        codes += advance;
                        advance = StepCodes;
                        at += StepTables;
                    }
                    while (at < end);

                    leftEven = TLanes.AddPairs(leftEven, TLanes.And(left, lowBytes));
                    leftOdd = TLanes.AddPairs(leftOdd, TLanes.ShiftPairsRight(left, 8));
                    rightEven = TLanes.AddPairs(rightEven, TLanes.And(right, lowBytes));
                    rightOdd = TLanes.AddPairs(rightOdd, TLanes.ShiftPairsRight(right, 8));
                }

                within |= Within(leftEven, leftOdd, limits) << row;
                if (sizeof(T) < StripRows)
                {
                    within |= Within(rightEven, rightOdd, limits) << (row + sizeof(T));
                }
            }

            if (within != 0)
            {
                strip = next;
                return within;
            }
        }

        return 0;
    }
}
