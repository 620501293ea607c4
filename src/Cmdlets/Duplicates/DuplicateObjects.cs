using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>Find-NearDuplicate's output as objects.</summary>
internal sealed class DuplicateObjects(RowTable rows, DuplicateRun run, Action<object> write, Work work)
    : IDuplicateOutput
{
    private readonly RowObjectBuilder _builder = new(work, run.StandingColumns, DuplicateWriter.RowType);
    private ObjectTemplate? _merged;

    public IReadOnlyList<string> Columns => rows.Batches[^1].InputColumns;

    public void WriteOriginal(RowBatch batch, int row) => write(_builder.Original(batch, row));

    public void WriteRow(RowBatch batch, int row, params ReadOnlySpan<object?> standing) =>
        write(run.Attach(_builder.Build(batch, row, standing)));

    // It gets the columns of one of its duplicates, because Export-Csv drops whatever its first object lacks.
    public void WriteOutside(OutsideKeeper keeper, RowBatch batch, int row, params ReadOnlySpan<object?> standing)
    {
        PSObject item = _builder.Build(batch, row, standing);
        foreach (PSPropertyInfo property in item.Properties)
        {
            if (!Groups.Columns.Contains(property.Name) && property.Name != run.ProbabilityName)
            {
                property.Value = property.Name.Equals(batch.IdColumn, StringComparison.OrdinalIgnoreCase)
                    ? keeper.Id
                    : null;
            }
        }

        for (int i = 0; i < keeper.Columns.Count; i++)
        {
            string name = Groups.OutputName(keeper.Columns[i], batch.SourceColumns.Concat(keeper.Columns));
            item.Properties.Add(new PSNoteProperty(name, keeper.Values[i]));
        }

        write(run.Attach(item));
    }

    public void WriteMerged(RowBatch batch, int row, object?[] values)
    {
        _merged ??= new([.. Columns, .. RecordMerger.AddedColumns(Columns)], ObjectTemplate.PlainType);
        write(_merged.Create([.. values.Select(value => value as IdList ?? RowObjects.ToShell(value))]));
    }

    public void WritePair(DuplicatePair pair) => write(pair);

    public void Finish()
    {
    }

    public void Dispose()
    {
    }
}
