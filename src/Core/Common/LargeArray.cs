using System.Runtime.InteropServices;

namespace SignFull.Core.Common;

/// <summary>
/// Arrays of many megabytes that are read in no order. Linux is asked to back them with huge pages, which spares most
/// of the page faults and address look-ups.
/// </summary>
internal static class LargeArray
{
    private const int Page = 4 << 10, HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>Its contents are undefined until they are written.</summary>
    public static unsafe T[] Allocate<T>(int length)
        where T : unmanaged
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        fixed (T* first = array)
        {
            nint start = ((nint)first + HugePage - 1) & -HugePage, end = (nint)(first + length) & -HugePage;
            if (OperatingSystem.IsLinux() && end > start)
            {
                // It is only advice, so a refusal changes nothing.
                _ = Advise(start, end - start, AdviseHugePages);
            }
        }

        return array;
    }

    /// <summary>Has the system supply an array's pages now, which it would otherwise do at their first use.</summary>
    public static void Touch(Span<byte> unwritten)
    {
        for (int at = 0; at < unwritten.Length; at += Page)
        {
            unwritten[at] = 0;
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);
}
