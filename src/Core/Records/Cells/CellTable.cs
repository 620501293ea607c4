namespace SignFull.Core.Records.Cells;

/// <summary>Some rows of one source as they were read, before anything is made of them.</summary>
internal abstract class CellTable(ColumnSet columns, int count)
{
    /// <summary>A table from a file ends at this many rows, or once it holds <see cref="FullSize"/> characters.</summary>
    public const int FullCount = 4096;

    public const int FullSize = 1 << 22;

    public ColumnSet Columns { get; } = columns;

    public int Count { get; } = count;

    /// <summary>The line of its file on which each row starts; null for objects.</summary>
    public long[]? Lines { get; init; }

    /// <summary>Rows that were malformed, in order.</summary>
    public IReadOnlyList<RowFault> Faults { get; init; } = [];

    public abstract ReadOnlySpan<char> Text(int row, int column);

    public abstract object? Value(int row, int column);

    /// <summary>The cell if it arrived as something other than text, such as a number or an array; else null.</summary>
    public virtual object? Typed(int row, int column) => null;

    public virtual object? Original(int row) => null;

    /// <summary>About how many characters the row takes.</summary>
    public abstract long SizeOf(int row);

    public bool IsEmpty(int row, int column) => Typed(row, column) is null && Text(row, column).IsWhiteSpace();

    public bool IsEmpty(int row)
    {
        int column = 0;
        while (column < Columns.Count && IsEmpty(row, column))
        {
            column++;
        }

        return column == Columns.Count;
    }
}
