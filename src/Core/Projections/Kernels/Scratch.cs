using System.Buffers;
using System.Runtime.CompilerServices;

namespace SignFull.Core.Projections.Kernels;

/// <summary>Borrowed floats, not cleared. They start on a cache line, unless the collector moves them, which costs only speed.</summary>
internal readonly ref struct Scratch
{
    private const int LineFloats = 16;

    private readonly float[] _array;

    public unsafe Scratch(int length)
    {
        _array = ArrayPool<float>.Shared.Rent(length + LineFloats);
        nuint address = (nuint)Unsafe.AsPointer(ref _array[0]) / sizeof(float);
        Span = _array.AsSpan(LineFloats - (int)(address % LineFloats), length);
    }

    public Span<float> Span { get; }

    public void Dispose() => ArrayPool<float>.Shared.Return(_array);
}
