namespace SignFull.Core.Records.Cells;

/// <summary>
/// Rows of objects or JSON: their strings as one run of text, and other values beside it.
/// </summary>
/// <param name="others">
/// For each cell of <paramref name="text"/>, its value if the text does not hold it, with DBNull for null.
/// It ends after the last such cell.
/// </param>
internal sealed class MixedTable(TextTable text, object?[] others, Originals? originals)
    : CellTable(text.Columns, text.Count)
{
    public override ReadOnlySpan<char> Text(int row, int column) =>
        Other(row, column) is { } other ? InvariantText.Of(other) : text.Text(row, column);

    public override object? Value(int row, int column) => Other(row, column) switch
    {
        null => text.Value(row, column),
        DBNull => null,
        ForeignValue foreign => foreign.ToString(),
        var other => other,
    };

    public override object? Typed(int row, int column) =>
        Other(row, column) is not (string or DBNull or ForeignValue) and var other ? other : null;

    public override object? Original(int row) => originals?.Get(this, row);

    public override IRowPattern? Pattern(int row) => originals?.Pattern(row);

    public override long SizeOf(int row)
    {
        int first = Math.Min(text.FirstCell(row), others.Length);
        int end = Math.Min(text.FirstCell(row + 1), others.Length);
        return text.SizeOf(row) + ObjectTable.SizeOf(others.AsSpan(first..end)) - (end - first);
    }

    public override object? Nested(int row, int column) =>
        Other(row, column) is not DBNull and var other ? other : null;

    private object? Other(int row, int column)
    {
        if (ColumnSet.IsPath(column))
        {
            return Follow(row, column) ?? DBNull.Value;
        }

        int cell = text.FirstCell(row) + column;
        return cell < others.Length && column < text.FieldCount(row) ? others[cell] : null;
    }
}
