using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignFull.Core.Common;

/// <summary>Turns the rows of a table of bytes into its columns, eight by eight within whole words.</summary>
internal static class ByteTile
{
    private const int Side = sizeof(ulong);

    /// <param name="rows">A multiple of eight, as the number of columns must be.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(ReadOnlySpan<byte> table, int rows, Span<byte> turned)
    {
        ReadOnlySpan<ulong> from = MemoryMarshal.Cast<byte, ulong>(table);
        Span<ulong> to = MemoryMarshal.Cast<byte, ulong>(turned);
        int across = from.Length / rows, down = rows / Side;
        for (int row = 0; row < down; row++)
        {
            for (int column = 0; column < across; column++)
            {
                int at = (Side * row * across) + column;
                ulong a = from[at], b = from[at += across], c = from[at += across], d = from[at += across];
                ulong e = from[at += across], f = from[at += across], g = from[at += across], h = from[at + across];
                Swap(ref a, ref e, ref b, ref f, ref c, ref g, ref d, ref h, 32, 0x00000000FFFFFFFF);
                Swap(ref a, ref c, ref b, ref d, ref e, ref g, ref f, ref h, 16, 0x0000FFFF0000FFFF);
                Swap(ref a, ref b, ref c, ref d, ref e, ref f, ref g, ref h, 8, 0x00FF00FF00FF00FF);
                at = (Side * column * down) + row;
                (to[at], to[at += down], to[at += down], to[at += down]) = (a, b, c, d);
                (to[at += down], to[at += down], to[at += down], to[at + down]) = (e, f, g, h);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(ref ulong a, ref ulong b, ref ulong c, ref ulong d, ref ulong e, ref ulong f, ref ulong g,
        ref ulong h, int shift, ulong mask)
    {
        Swap(ref a, ref b, shift, mask);
        Swap(ref c, ref d, shift, mask);
        Swap(ref e, ref f, shift, mask);
        Swap(ref g, ref h, shift, mask);
    }

    /// <summary>Exchanges the upper word's later parts with the lower word's earlier ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Swap(ref ulong upper, ref ulong lower, int shift, ulong mask)
    {
        ulong difference = ((upper >> shift) ^ lower) & mask;
        upper ^= difference << shift;
        lower ^= difference;
    }
}
