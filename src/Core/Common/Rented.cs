using System.Buffers;

namespace SignFull.Core.Common;

/// <summary>Scratch space from the shared pool, holding whatever its last user left.</summary>
internal readonly ref struct Rented<T>(int length)
{
    private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}
