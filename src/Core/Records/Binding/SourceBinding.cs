using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records.Binding;

/// <summary>A table with all its parsing done, and its faults in order of row.</summary>
internal sealed record BoundTable(SourceBinding Binding, CellTable Cells, NumberRows? Numbers, IReadOnlyList<RowFault> Faults);

/// <summary>How the tables of one source become batches. Safe on any thread.</summary>
/// <param name="Compared">The source columns that are compared, in the layout's order.</param>
/// <param name="Id">The source column of ids, or -1.</param>
/// <param name="Vectors">Null for text.</param>
internal sealed record SourceBinding(RowLayout Layout, ColumnSet Columns, int[] Compared, int Id, VectorReader? Vectors)
{
    public BoundTable Apply(CellTable table)
    {
        table = WithoutSpacers(table);
        if (Vectors is null)
        {
            return new(this, table, null, table.Faults);
        }

        var faults = new List<RowFault>();
        return new(this, table, Vectors.Read(table, faults), faults);
    }

    /// <summary>Where rows have ids, one with no id and nothing else is the empty line of a spreadsheet, and no row.</summary>
    private CellTable WithoutSpacers(CellTable table)
    {
        List<int>? spacers = null;
        for (int row = 0; Id >= 0 && row < table.Count; row++)
        {
            if (table.IsEmpty(row, Id) && table.IsEmpty(row))
            {
                (spacers ??= []).Add(row);
            }
        }

        return spacers is null ? table : new PartialTable(table, [.. Enumerable.Range(0, table.Count).Except(spacers.Except(table.Faults.Select(fault => fault.Row)))]);
    }
}
