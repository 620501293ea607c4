using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Cmdlets;

/// <summary>
/// Memory that is set aside, so that there is room to report that the rest has run out.
/// </summary>
internal static class MemoryReserve
{
    private const int Size = 8 << 20;

    private static byte[]? _reserve;

    /// <summary>
    /// Its pages are never touched, so it counts against the runtime's limit and costs
    /// the machine nothing.
    /// </summary>
    public static void Keep() => _reserve ??= GC.AllocateUninitializedArray<byte>(Size);

    /// <summary>
    /// The runtime wraps a failure inside a sort, a static constructor or a task.
    /// </summary>
    public static bool HasRunOut(Exception? e) => e switch
    {
        OutOfMemoryException => true,
        InvalidOperationException or TypeInitializationException or AggregateException =>
            HasRunOut(e.InnerException),
        _ => false,
    };

    /// <summary>Gives up the reserve, and describes the failure.</summary>
    public static SignFullException Spend(Exception cause)
    {
        _reserve = null;
        GC.Collect();
        long megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
        return new(ErrorId.OutOfMemory, Fault.Limit,
            Invariant($"There is not enough memory for this input; PowerShell may use {megabytes:N0} MB here. ")
            + "Name files with -Path rather than holding their rows, split the input, or use Invoke-DuplicateSearch, "
            + "which works in partitions on disk. If it ran out there, raise -PartitionCount.",
            cause);
    }
}
