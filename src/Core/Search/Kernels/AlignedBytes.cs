using System.Runtime.CompilerServices;

namespace SignFull.Core.Search.Kernels;

/// <summary>
/// Scratch space that starts on a cache line, since a 64-byte load across two lines costs two. It is not pinned:
/// if the collector moves it, only speed is lost.
/// </summary>
internal readonly struct AlignedBytes
{
    public const int Line = 64;

    private readonly byte[] _array;
    private readonly int _start;

    public unsafe AlignedBytes(int length)
    {
        _array = GC.AllocateUninitializedArray<byte>(length + Line);
        _start = (int)(-(nint)Unsafe.AsPointer(ref _array[0]) & (Line - 1));
    }

    public Span<byte> Span => _array.AsSpan(_start, _array.Length - Line);
}
