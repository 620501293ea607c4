using System.Collections;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Binding;

/// <summary>Vectors held in one cell, as an array or as text.</summary>
internal sealed class CellVectorReader(Shape shape, double? missing) : VectorReader(shape, missing)
{
    protected override RowFault? ReadRow(CellTable table, int row, PooledList<double> values, PooledList<uint> indices)
    {
        int column = Shape.Columns[0], start = values.Count;
        RowFault? fault = table.Typed(row, column) switch
        {
            Array items => ReadArray(items, row, values),
            IDictionary map => ReadArray(map.Values.Cast<object?>().ToArray(), row, values),
            _ => ReadText(table.Text(row, column), row, values),
        };
        int length = values.Count - start;
        return fault is not null || length == Shape.Dimension ? fault : new(row, ErrorId.DimensionMismatch,
            FormattableString.Invariant($"The vector has {length} {(length == 1 ? "number" : "numbers")}, not {Shape.Dimension}. Correct or remove the row."), column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowFault? ReadArray(Array items, int row, PooledList<double> values)
    {
        double[]? doubles = items as double[];
        float[]? singles = items as float[];
        object?[]? objects = items as object?[] ?? (doubles is null && singles is null ? [.. items] : null);
        for (int i = 0; i < items.Length; i++)
        {
            double value = doubles?[i] ?? singles?[i] ?? 0;
            NumberProblem problem = objects is not null ? NumberText.Read(objects[i], out value) : double.IsFinite(value) ? NumberProblem.None : NumberProblem.Missing;
            if (!TryAdd(problem, value, values))
            {
                return Describe(problem, InvariantText.Of(objects is null ? value : objects[i]), row, Shape.Columns[0], i + 1);
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private RowFault? ReadText(ReadOnlySpan<char> cell, int row, PooledList<double> values)
    {
        int start = values.Count;
        foreach (ReadOnlySpan<char> entry in new VectorText(cell))
        {
            NumberProblem problem = NumberText.Read(entry, DecimalMark.Either, out double value);
            if (!TryAdd(problem, value, values))
            {
                return Describe(problem, entry, row, Shape.Columns[0], values.Count - start);
            }
        }

        return null;
    }
}
