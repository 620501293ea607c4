using System.Runtime.CompilerServices;

namespace SignFull.Core.Common;

/// <summary>
/// Packs arrays of middling size into a <see cref="LargeArray"/>, so that they get its huge pages too. The collector
/// frees a slab once all its parts are out of use.
/// </summary>
internal static class Slab<T>
    where T : unmanaged
{
    private const int LeastBytes = 128 << 10, MostBytes = 2 << 20, SlabBytes = 16 << 20;

    /// <summary>A reader that keeps no rows stays under this, and dead slabs would double its memory.</summary>
    private const long LeastHeapBytes = 96 << 20;

    private static readonly WeakReference<T[]?> Latest = new(null);
    private static int s_used;

    /// <summary>Safe on any thread.</summary>
    public static ArraySegment<T> Copy(ReadOnlySpan<T> items)
    {
        bool fits = (long)items.Length * Unsafe.SizeOf<T>() is >= LeastBytes and <= MostBytes;
        ArraySegment<T> copy = fits && GC.GetTotalMemory(forceFullCollection: false) >= LeastHeapBytes
            ? Take(items.Length)
            : GC.AllocateUninitializedArray<T>(items.Length);
        items.CopyTo(copy);
        return copy;
    }

    private static ArraySegment<T> Take(int length)
    {
        lock (Latest)
        {
            if (!Latest.TryGetTarget(out T[]? slab) || s_used + length > slab.Length)
            {
                (slab, s_used) = (LargeArray.Allocate<T>(SlabBytes / Unsafe.SizeOf<T>()), 0);
                Latest.SetTarget(slab);
            }

            s_used += length;
            return new(slab, s_used - length, length);
        }
    }
}
