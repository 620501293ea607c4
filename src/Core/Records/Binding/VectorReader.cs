using System.Runtime.CompilerServices;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Binding;

/// <summary>Reads the vector of each row of a table. Safe on any thread.</summary>
/// <param name="missing">Stands in for a missing number; null if that is a fault.</param>
internal abstract class VectorReader(Shape shape, double? missing)
{
    private double[]? _zeros;

    protected Shape Shape { get; } = shape;

    /// <param name="faults">Gets the table's own faults and those found here, in order of row.</param>
    public NumberRows Read(CellTable table, List<RowFault> faults)
    {
        if (table is VectorTable vectors && vectors.AsRows(Shape.Dimension) is { } whole)
        {
            return whole;
        }

        using var values = new PooledList<double>();
        using var indices = new PooledList<uint>();
        int[] starts = new int[table.Count + 1];
        bool hasBlank = false;
        for (int row = 0, known = 0; row < table.Count; row++)
        {
            RowFault? fault = known < table.Faults.Count && table.Faults[known].Row == row ? table.Faults[known++]
                : table.IsEmpty(row) ? null
                : ReadRow(table, row, values, indices);
            if (fault is not null)
            {
                faults.Add(fault);
                (values.Count, indices.Count) = (starts[row], Math.Min(indices.Count, starts[row]));
            }

            starts[row + 1] = values.Count;
            hasBlank |= values.Count == starts[row];
        }

        return Shape.Form == RowForm.Pairs ? new(values.ToArray(), starts, indices.ToArray())
            : new(values.ToArray(), starts) { Blank = hasBlank ? _zeros ??= new double[Shape.Dimension] : [] };
    }

    /// <param name="entry">Which entry of the cell is at fault, from 1; or 0 for the whole cell.</param>
    protected static RowFault Describe(NumberProblem problem, ReadOnlySpan<char> text, int row, int column, long entry = 0)
    {
        (string id, string detail) = NumberFaults.Describe(problem, text.Trim());
        return new(row, id, entry > 0 ? FormattableString.Invariant($"Entry {entry}: {detail}") : detail, column);
    }

    protected abstract RowFault? ReadRow(CellTable table, int row, PooledList<double> values, PooledList<uint> indices);

    /// <summary>Adds a number that was read, or what stands in for a missing one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryAdd(NumberProblem problem, double value, PooledList<double> values)
    {
        values.Add(problem == NumberProblem.None ? value : missing.GetValueOrDefault());
        return problem == NumberProblem.None || (problem == NumberProblem.Missing && missing.HasValue);
    }
}
