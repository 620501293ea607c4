namespace SignFull.Core.Common;

/// <summary>Fisher-Yates shuffles that, unlike System.Random's, no runtime release can change.</summary>
internal static class Shuffle
{
    public static void InPlace<T>(Span<T> items, ulong key)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = (int)(Mix.At(key, (ulong)i) % (uint)(i + 1));
            (items[i], items[other]) = (items[other], items[i]);
        }
    }

    public static int[] Order(int count, ulong key)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        InPlace(order.AsSpan(), key);
        return order;
    }
}
