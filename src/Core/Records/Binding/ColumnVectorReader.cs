using System.Runtime.CompilerServices;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Binding;

/// <summary>Vectors with a number in each column.</summary>
internal sealed class ColumnVectorReader(Shape shape, double? missing, DecimalMark mark) : VectorReader(shape, missing)
{
    public DecimalMark Mark => mark;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override RowFault? ReadRow(CellTable table, int row, PooledList<double> values, PooledList<uint> indices)
    {
        // Knowing the sealed type saves two virtual calls a number.
        var text = table as TextTable;
        foreach (int column in Shape.Columns)
        {
            NumberProblem problem = text is null && table.Typed(row, column) is { } typed
                ? NumberText.Read(typed, out double value)
                : NumberText.Read(text is null ? table.Text(row, column) : text.Text(row, column), mark, out value);
            if (!TryAdd(problem, value, values))
            {
                return Describe(problem, table.Text(row, column), row, column);
            }
        }

        return null;
    }
}
