using System.Runtime.CompilerServices;
using static SignFull.Core.Search.Kernels.BlockLayout;

namespace SignFull.Core.Search.Kernels;

/// <summary>The loops over bit planes, with a row in each bit.</summary>
internal sealed unsafe partial class VectorKernel<TLanes, T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Transpose(ReadOnlySpan<byte> block, TableLayout layout, Span<byte> planes)
    {
        int rows = block.Length / layout.ByteCount;
        fixed (byte* codes = block, start = planes[..(16 * layout.SignBytes * PlaneBytes)])
        {
            for (int codeByte = 0; codeByte < layout.SignBytes; codeByte++)
            {
                byte* first = start + (16 * codeByte * PlaneBytes), end = first + (16 * PlaneBytes);
                for (int row = 0; row < rows; row += sizeof(T))
                {
                    T bytes = *(T*)(codes + Offset(row, codeByte, layout.ByteCount));
                    for (byte* at = end - (2 * PlaneBytes) + (row >> 3); at >= first; at -= 2 * PlaneBytes)
                    {
                        ulong bits = TLanes.TopBits(bytes);
                        Unsafe.CopyBlockUnaligned(at, &bits, (uint)sizeof(T) / 8);
                        bytes = TLanes.Add(bytes, bytes);
                    }
                }

                for (byte* plane = first; plane < end; plane += 2 * PlaneBytes)
                {
                    for (int i = 0; i < PlaneBytes; i += sizeof(T))
                    {
                        *(T*)(plane + PlaneBytes + i) = TLanes.Xor(*(T*)(plane + i), TLanes.Create(0xFFFF));
                    }
                }
            }
        }
    }

    /// <summary>
    /// Counts in binary with one vector for each digit. Carry-save adders (Harley and Seal) take sixteen planes into
    /// the low four digits for about two operations a plane, and only their carry ripples through the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Sieve(ReadOnlySpan<byte> planes, ReadOnlySpan<int> chosen, ReadOnlySpan<byte> cutoffs, ReadOnlySpan<ulong> rows, Span<ulong> kept)
    {
        bool any = false;
        fixed (byte* start = planes)
        fixed (int* offsets = chosen[..(16 << cutoffs.Length)])
        fixed (ulong* before = rows[..Strips], after = kept[..Strips])
        {
            for (int at = 0; at < PlaneBytes; at += sizeof(T))
            {
                byte* part = start + at;
                T alive = *(T*)((byte*)before + at);
                T c1 = default, c2 = default, c4 = default, c8 = default, c16 = default, c32 = default, c64 = default, c128 = default;
                int* next = offsets;
                for (int stage = 0; stage < cutoffs.Length && !TLanes.IsZero(alive); stage++)
                {
                    for (int* end = offsets + (32 << stage); next < end; next += 16)
                    {
                        T carry = FullAdd(ref c8, AddEight(ref c1, ref c2, ref c4, part, next), AddEight(ref c1, ref c2, ref c4, part, next + 8));
                        c128 = TLanes.Xor(c128, HalfAdd(ref c64, HalfAdd(ref c32, HalfAdd(ref c16, carry))));
                    }

                    // The count is over the cutoff where adding the cutoff's complement to it carries out of the top digit.
                    int complement = ~cutoffs[stage];
                    T over = Carry(c8, complement, 3, Carry(c4, complement, 2, Carry(c2, complement, 1, Carry(c1, complement, 0, default))));
                    over = Carry(c128, complement, 7, Carry(c64, complement, 6, Carry(c32, complement, 5, Carry(c16, complement, 4, over))));
                    alive = TLanes.Xor(alive, TLanes.And(alive, over));
                }

                *(T*)((byte*)after + at) = alive;
                any |= !TLanes.IsZero(alive);
            }
        }

        return any;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T AddEight(ref T ones, ref T twos, ref T fours, byte* part, int* offsets) =>
        FullAdd(ref fours, AddFour(ref ones, ref twos, part, offsets), AddFour(ref ones, ref twos, part, offsets + 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T AddFour(ref T ones, ref T twos, byte* part, int* offsets) =>
        FullAdd(ref twos, FullAdd(ref ones, *(T*)(part + offsets[0]), *(T*)(part + offsets[1])), FullAdd(ref ones, *(T*)(part + offsets[2]), *(T*)(part + offsets[3])));

    /// <summary>Adds two bits to a digit and returns the carry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T FullAdd(ref T digit, T a, T b)
    {
        T carry = TLanes.Majority(a, b, digit);
        digit = TLanes.Xor(TLanes.Xor(a, b), digit);
        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T HalfAdd(ref T digit, T bit)
    {
        T carry = TLanes.And(digit, bit);
        digit = TLanes.Xor(digit, bit);
        return carry;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Carry(T digit, int addend, int place, T carry) => TLanes.Majority(digit, TLanes.Create((ushort)-((addend >> place) & 1)), carry);
}
