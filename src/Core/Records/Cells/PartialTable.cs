namespace SignFull.Core.Records.Cells;

/// <summary>Some of the rows of another table.</summary>
internal sealed class PartialTable : CellTable
{
    private readonly CellTable _whole;
    private readonly int[] _rows;

    /// <param name="rows">Rising, and including every row that has a fault.</param>
    public PartialTable(CellTable whole, int[] rows)
        : base(whole.Columns, rows.Length)
    {
        (_whole, _rows) = (whole, rows);
        Lines = whole.Lines is { } lines ? Array.ConvertAll(rows, row => lines[row]) : null;
        Faults = [.. whole.Faults.Select(fault => fault with { Row = Array.BinarySearch(rows, fault.Row) })];
    }

    public override ReadOnlySpan<char> Text(int row, int column) => _whole.Text(_rows[row], column);

    public override object? Value(int row, int column) => _whole.Value(_rows[row], column);

    public override object? Typed(int row, int column) => _whole.Typed(_rows[row], column);

    public override object? Original(int row) => _whole.Original(_rows[row]);

    public override IRowPattern? Pattern(int row) => _whole.Pattern(_rows[row]);

    public override object? Nested(int row, int column) => _whole.Nested(_rows[row], column);

    public override long SizeOf(int row) => _whole.SizeOf(_rows[row]);
}
