using System.Runtime.CompilerServices;

namespace SignFull.Core.Records.Cells;

/// <summary>Rows of a file as one run of text. Cell i is characters bounds[i] to bounds[i + 1], and row r is cells firstCells[r] to firstCells[r + 1].</summary>
internal sealed class TextTable(ColumnSet columns, ArraySegment<char> text, ArraySegment<int> bounds, int[] firstCells)
    : CellTable(columns, firstCells.Length - 1)
{
    /// <summary>Less than the number of columns in a row that is short.</summary>
    public int FieldCount(int row) => firstCells[row + 1] - firstCells[row];

    public int FirstCell(int row) => firstCells[row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override ReadOnlySpan<char> Text(int row, int column)
    {
        int cell = firstCells[row] + column;
        return cell < firstCells[row + 1] ? text.AsSpan(bounds[cell], bounds[cell + 1] - bounds[cell]) : [];
    }

    public override object? Value(int row, int column) => column < FieldCount(row) ? new string(Text(row, column)) : null;

    public override long SizeOf(int row) => bounds[firstCells[row + 1]] - bounds[firstCells[row]] + FieldCount(row);
}
