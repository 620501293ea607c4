namespace SignFull.Core.Search.Kernels;

/// <summary>
/// How codes lie in a block. Stores save blocks as they are, so this never changes. A block is a run of strips;
/// a strip holds byte 0 of its 64 rows, then byte 1 of each, and so on, so that one load takes the same byte of
/// many rows. Zero rows pad a block to an even number of strips.
/// </summary>
internal static class BlockLayout
{
    public const int Rows = 1024;

    /// <summary>A set of a strip's rows is one <see cref="ulong"/>.</summary>
    public const int StripRows = 64;

    public const int Strips = Rows / StripRows;

    public static int PaddedRows(int rows) => (rows + (2 * StripRows) - 1) & -(2 * StripRows);

    public static int Offset(int row, int codeByte, int byteCount) => ((row & -StripRows) * byteCount) + (codeByte * StripRows) + (row & (StripRows - 1));

    public static void Write(Span<byte> block, int row, ReadOnlySpan<byte> code)
    {
        for (int i = 0, at = Offset(row, 0, code.Length); i < code.Length; i++, at += StripRows)
        {
            block[at] = code[i];
        }
    }

    public static void Read(ReadOnlySpan<byte> block, int row, Span<byte> code)
    {
        for (int i = 0, at = Offset(row, 0, code.Length); i < code.Length; i++, at += StripRows)
        {
            code[i] = block[at];
        }
    }
}
