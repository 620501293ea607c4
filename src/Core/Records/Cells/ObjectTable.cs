using System.Collections;

namespace SignFull.Core.Records.Cells;

/// <summary>Rows whose cells are .NET values. A row shorter than the column set ends in nulls.</summary>
internal sealed class ObjectTable(ColumnSet columns, object?[][] rows, object?[]? originals = null) : CellTable(columns, rows.Length)
{
    public static long SizeOf(ReadOnlySpan<object?> values)
    {
        long size = values.Length;
        foreach (object? value in values)
        {
            size += value is string text ? text.Length : value is ICollection items ? 4L * items.Count : 0;
        }

        return size;
    }

    public override ReadOnlySpan<char> Text(int row, int column) => InvariantText.Of(Value(row, column));

    public override object? Value(int row, int column) =>
        column < rows[row].Length
            ? rows[row][column]
            : ColumnSet.IsPath(column) ? Follow(row, column) : null;

    public override object? Typed(int row, int column) => Value(row, column) is not string and { } value ? value : null;

    public override object? Original(int row) => originals?[row];

    public override long SizeOf(int row) => SizeOf(rows[row]);
}
