using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records.Headers;

/// <summary>
/// The first rows of a file or sheet, each as wide as it came, before it is known which
/// is the header.
/// </summary>
internal sealed class FirstRows
{
    /// <summary>As many as are needed to judge a header.</summary>
    public const int MaxCount = 60;

    /// <param name="cells">With its <see cref="CellTable.Lines"/>.</param>
    public FirstRows(TextTable cells)
    {
        Cells = cells;
        Width = 1;
        foreach ((int width, int count) in Enumerable.Range(0, cells.Count).CountBy(cells.FieldCount))
        {
            if (width > 1 && count > Agreeing)
            {
                (Width, Agreeing) = (width, count);
            }
        }
    }

    public TextTable Cells { get; }

    public int Count => Cells.Count;

    /// <summary>The commonest number of fields above one; or one, if no row has more.</summary>
    public int Width { get; }

    /// <summary>How many rows have <see cref="Width"/> fields.</summary>
    public int Agreeing { get; }

    /// <summary>A space follows the delimiters, as it does in running text.</summary>
    public bool IsSpaced { get; init; }

    public int FieldCount(int row) => Cells.FieldCount(row);

    public long Line(int row) => Cells.Lines![row];

    public ReadOnlySpan<char> Text(int row, int column) => Cells.Text(row, column).Trim();

    /// <summary>How many cells of a row are not empty.</summary>
    public int Filled(int row)
    {
        int filled = 0;
        for (int column = 0; column < FieldCount(row); column++)
        {
            filled += Text(row, column).IsEmpty ? 0 : 1;
        }

        return filled;
    }

    /// <summary>
    /// Whether the rows below have one field more than this one, and it is always empty.
    /// </summary>
    public bool EndInDelimiter(int header)
    {
        int last = Width - 1;
        bool isEmpty = FieldCount(header) == last && Agreeing > 1;
        for (int row = header + 1; row < Count; row++)
        {
            isEmpty &= FieldCount(row) != Width || Text(row, last).IsEmpty;
        }

        return isEmpty;
    }
}
