using SignFull.Core.Common;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Routes;

/// <summary>A row's signs, as they travel between tasks.</summary>
/// <param name="Key">The hash of its -GroupBy values; once it is on a route, its cell.</param>
/// <param name="Content">Equal for exact repeats.</param>
internal readonly struct RowSketch(long Row, ulong Key, ulong Content, SignCode Code)
{
    public const int Size = (3 * sizeof(long)) + (SignCode.Bits / 8);

    public readonly long Row = Row;
    public readonly ulong Key = Key;
    public readonly ulong Content = Content;
    public readonly SignCode Code = Code;

    /// <summary>The content of a row that must not be taken for a repeat.</summary>
    public static ulong OwnContent(long row) => Mix.At(0, (ulong)row);

    /// <summary>A content in the form that one machine's hashes have, in which 0 is a blank row.</summary>
    public static UInt128 Widen(ulong content) => content == 0 ? 0 : new UInt128(content, 1);
}
