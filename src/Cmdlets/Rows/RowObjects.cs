using System.Collections;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>Turns rows back into objects.</summary>
internal static class RowObjects
{
    public const string SourceFile = nameof(SourceFile);

    // Where keys are data, as in word counts, every object would get a property for every key.
    private const int MaxPadding = 1000;

    // By the input's columns, then by the source's.
    private static readonly ConditionalWeakTable<object, ConditionalWeakTable<object, ObjectTemplate>> Templates = [];

    /// <summary>
    /// The piped object untouched, or what Import-Csv, ConvertFrom-Json or Get-Content would give for
    /// a row of a file, with null in the columns that only other rows have.
    /// </summary>
    public static PSObject Original(RowBatch batch, int row)
    {
        if (batch.Original(row) is { } original)
        {
            return PSObject.AsPSObject(original);
        }

        if (batch.IsBare && batch.InputColumns.Count == 1)
        {
            return Bare(batch, row);
        }

        ObjectTemplate template = TemplateOf(batch);
        object?[] values = new object?[template.Names.Length];
        for (int column = 0; column < batch.SourceColumns.Count; column++)
        {
            values[column] = ToShell(batch.Value(row, column));
        }

        if (batch.IsOneOfSeveralFiles)
        {
            values[^1] = batch.File;
        }

        return template.Create(values);
    }

    /// <summary>The columns of the input that are not among a row's own.</summary>
    public static string[] Lacking(IReadOnlyList<string> own, RowBatch batch) =>
        [.. batch.InputColumns.Except(own.Select(name => name.Trim()), StringComparer.OrdinalIgnoreCase)];

    /// <summary>A row's own columns, and then those that it lacks.</summary>
    public static string[] Padded(IReadOnlyList<string> own, RowBatch batch) =>
        batch.InputColumns.Count > own.Count + MaxPadding ? [.. own] : [.. own, .. Lacking(own, batch)];

    /// <summary>A cell of a file, with nested objects as custom objects.</summary>
    public static object? ToShell(object? value)
    {
        switch (value)
        {
            case string:
                return value;
            case object?[] items:
                return Array.ConvertAll(items, ToShell);
            case ForeignValue:
                return value.ToString();
            case IDictionary map:
                PSObject item = ShellInternals.NewPlainObject(map.Count);
                foreach (DictionaryEntry entry in map)
                {
                    item.Properties.Add(new PSNoteProperty((string)entry.Key, ToShell(entry.Value)), preValidated: true);
                }

                return item;
            default:
                return value;
        }
    }

    /// <summary>
    /// A line stays a string, and carries its column as Get-Content's lines carry their
    /// path.
    /// </summary>
    private static PSObject Bare(RowBatch batch, int row)
    {
        object? value = ToShell(batch.Value(row, 0));
        var item = new PSObject(value ?? "");
        if (value is string { Length: > 0 })
        {
            item.Properties.Add(new PSNoteProperty(ColumnSet.BareName, value), preValidated: true);
            if (batch.IsOneOfSeveralFiles)
            {
                item.Properties.Add(new PSNoteProperty(SourceFile, batch.File), preValidated: true);
            }
        }

        return item;
    }

    private static ObjectTemplate TemplateOf(RowBatch batch) =>
        Templates.GetOrCreateValue(batch.InputColumns).GetOrAdd(batch.SourceColumns, static (_, batch) =>
        {
            string[] names = Padded(batch.SourceColumns, batch);
            bool IsTaken(string name) => names.Contains(name, StringComparer.OrdinalIgnoreCase);
            string file = ColumnSet.FreeName(SourceFile, IsTaken);
            return new(batch.IsOneOfSeveralFiles ? [.. names, file] : names, ObjectTemplate.PlainType);
        }, batch);
}
