using System.Globalization;

namespace SignFull.Core.Records.Workbooks;

/// <summary>A place in a worksheet, counted from zero. As text it is A1.</summary>
internal readonly record struct CellAddress(int Row, int Column)
{
    public const int MaxRows = 1 << 20;
    public const int MaxColumns = 1 << 14;

    /// <exception cref="FormatException">It is no address, or lies outside any worksheet.</exception>
    public static CellAddress Parse(ReadOnlySpan<char> text)
    {
        int letters = 0, column = 0;
        for (; letters < Math.Min(text.Length, 3) && char.IsAsciiLetter(text[letters]); letters++)
        {
            column = (column * 26) + (char.ToUpperInvariant(text[letters]) - 'A' + 1);
        }

        bool hasRow = int.TryParse(text[letters..], NumberStyles.None, CultureInfo.InvariantCulture, out int row);
        return hasRow && row is >= 1 and <= MaxRows && column is >= 1 and <= MaxColumns
            ? new(row - 1, column - 1)
            : throw new FormatException($"There is no cell {text} in a worksheet.");
    }

    public static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    public override string ToString() => Letters(Column) + (Row + 1).ToString(CultureInfo.InvariantCulture);
}
