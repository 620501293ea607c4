using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Projections.Kernels;

/// <summary>Rented floats that start on a cache line, unless the collector moves them, which costs only speed.</summary>
internal readonly ref struct AlignedFloats
{
    private const int LineFloats = 16;

    private readonly Rented<float> _rented;

    public unsafe AlignedFloats(int length)
    {
        _rented = new(length + LineFloats);
        nuint address = (nuint)Unsafe.AsPointer(ref _rented.Span[0]) / sizeof(float);
        Span = _rented.Span.Slice(LineFloats - (int)(address % LineFloats), length);
    }

    public Span<float> Span { get; }

    public void Dispose() => _rented.Dispose();
}
