using System.Runtime.InteropServices;

namespace SignFull.Core.Common;

internal static class SpanExtensions
{
    /// <summary>Leaves the distinct items at the start, rising, and returns how many they are.</summary>
    public static int SortDistinct<T>(this Span<T> items)
        where T : IComparable<T>
    {
        items.Sort();
        int kept = 0;
        foreach (T item in items)
        {
            if (kept == 0 || item.CompareTo(items[kept - 1]) != 0)
            {
                items[kept++] = item;
            }
        }

        return kept;
    }

    /// <summary>Sorts a list and drops its repeats.</summary>
    public static void SortDistinct(this List<ulong> items) =>
        CollectionsMarshal.SetCount(items, CollectionsMarshal.AsSpan(items).SortDistinct());

    /// <summary>As IndexOf, which goes through floats one by one and through whole numbers by the vector.</summary>
    public static int IndexOfBits(this ReadOnlySpan<float> values, float value) =>
        MemoryMarshal.Cast<float, int>(values).IndexOf(BitConverter.SingleToInt32Bits(value));
}
