using System.Runtime.CompilerServices;

namespace SignFull.Core.Search.Kernels;

/// <summary>
/// Scratch space that starts on a cache line, since a 64-byte load across two lines costs two. It is not pinned:
/// if the collector moves it, only speed is lost.
/// </summary>
internal readonly struct AlignedBytes
{
    public const int Line = 64;

    private readonly ArraySegment<byte> _bytes;

    public AlignedBytes(int length) => _bytes = Within(GC.AllocateUninitializedArray<byte>(length + Line));

    public Span<byte> Span => _bytes;

    /// <summary>All of an array but a line's worth, from where a line starts.</summary>
    public static unsafe ArraySegment<byte> Within(byte[] array) =>
        new(array, (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (Line - 1)), array.Length - Line);
}
