using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>Builds new objects from a row's own columns followed by extra properties, and SourceFile if several files were read.</summary>
/// <param name="extras">The names of the extra properties. A column of the same name is renamed, with one warning.</param>
/// <param name="typeName">Put first among each object's type names, for its view.</param>
internal sealed class RowObjectBuilder(Work work, string[] extras, string? typeName = null)
{
    private readonly HashSet<string> _warned = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> _names = [];
    private readonly List<object?> _values = [];

    /// <param name="values">One for each extra property.</param>
    public PSObject Build(RowBatch batch, int row, params ReadOnlySpan<object?> values)
    {
        ReadColumns(batch, row);
        var item = new PSObject();
        PSMemberInfoCollection<PSPropertyInfo> properties = item.Properties;
        for (int i = 0; i < _names.Count; i++)
        {
            string name = IsExtra(_names[i], batch) ? Rename(_names[i]) : _names[i];
            properties.Add(new PSNoteProperty(name, _values[i]), preValidated: true);
        }

        for (int i = 0; i < extras.Length; i++)
        {
            properties.Add(new PSNoteProperty(extras[i], values[i]), preValidated: true);
        }

        if (batch.IsOneOfSeveralFiles)
        {
            properties.Add(new PSNoteProperty(RowObjects.SourceFile, batch.File), preValidated: true);
        }

        if (typeName is not null)
        {
            item.TypeNames.Insert(0, typeName);
        }

        return item;
    }

    private void ReadColumns(RowBatch batch, int row)
    {
        object? original = batch.Original(row);
        if (original is PSObject item && !ShellValues.IsBare(item.BaseObject))
        {
            ShellValues.ReadColumns(item, _names, _values);
            return;
        }

        _names.Clear();
        _values.Clear();
        if (original is not null)
        {
            _names.Add(ColumnSet.BareName);
            _values.Add(original is PSObject ? batch.Value(row, batch.IndexOfColumn(ColumnSet.BareName)) : original);
            return;
        }

        for (int column = 0; column < batch.SourceColumns.Count; column++)
        {
            _names.Add(batch.SourceColumns[column]);
            _values.Add(RowObjects.ToShell(batch.Value(row, column)));
        }
    }

    private bool IsExtra(string name, RowBatch batch)
    {
        foreach (string extra in extras)
        {
            if (extra.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return batch.IsOneOfSeveralFiles && name.Equals(RowObjects.SourceFile, StringComparison.OrdinalIgnoreCase);
    }

    private string Rename(string name)
    {
        string renamed = ColumnSet.Displaced(name, _names);
        if (_warned.Add(name))
        {
            work.Warn($"The input has a column '{name}', a name that the output uses. It comes out as '{renamed}'.");
        }

        return renamed;
    }
}
