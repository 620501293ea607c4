using System.Collections;
using System.Management.Automation;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>Turns rows back into objects.</summary>
internal static class RowObjects
{
    public const string SourceFile = nameof(SourceFile);

    /// <summary>The piped object untouched, or what Import-Csv, ConvertFrom-Json or Get-Content would give for a row of a file.</summary>
    public static PSObject Original(RowBatch batch, int row)
    {
        if (batch.Original(row) is { } original)
        {
            return PSObject.AsPSObject(original);
        }

        // A line stays a string, and carries its column as Get-Content's lines carry their path.
        PSObject item = batch.IsBare && batch.Value(row, 0) is string { Length: > 0 } line ? new(line) : new();
        if (batch.IsBare && item.BaseObject is not string)
        {
            return new(ToShell(batch.Value(row, 0)) ?? "");
        }

        PSMemberInfoCollection<PSPropertyInfo> properties = item.Properties;
        for (int column = 0; column < batch.SourceColumns.Count; column++)
        {
            properties.Add(new PSNoteProperty(batch.SourceColumns[column], ToShell(batch.Value(row, column))), preValidated: true);
        }

        if (batch.IsOneOfSeveralFiles)
        {
            properties.Add(new PSNoteProperty(ColumnSet.FreeName(SourceFile, name => batch.IndexOfColumn(name) >= 0), batch.File), preValidated: true);
        }

        return item;
    }

    /// <summary>A cell of a file, with nested JSON objects as custom objects.</summary>
    public static object? ToShell(object? value)
    {
        switch (value)
        {
            case object?[] items:
                return Array.ConvertAll(items, ToShell);
            case IDictionary map:
                var item = new PSObject();
                foreach (DictionaryEntry entry in map)
                {
                    item.Properties.Add(new PSNoteProperty((string)entry.Key, ToShell(entry.Value)), preValidated: true);
                }

                return item;
            default:
                return value;
        }
    }
}
