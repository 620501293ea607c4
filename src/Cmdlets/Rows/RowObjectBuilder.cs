using System.Management.Automation;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>
/// Builds new objects from a row's own columns, the columns that only other rows have, extra properties,
/// and SourceFile if several files were read. Export-Csv writes only the columns of its first object,
/// so every object has them all.
/// </summary>
/// <param name="extras">The names of the extra properties. A column of the same name is renamed, with one warning.</param>
/// <param name="typeName">Put first among each object's type names, for its view.</param>
internal sealed class RowObjectBuilder(Work work, string[] extras, string? typeName = null)
{
    private readonly string[] _typeNames = typeName is null
        ? ObjectTemplate.PlainType
        : [typeName, .. ObjectTemplate.PlainType];
    private readonly HashSet<string> _renamed = new(StringComparer.OrdinalIgnoreCase);
    private readonly LostColumns _lost = new(work);
    private readonly List<string> _names = [];
    private readonly List<object?> _values = [];

    // By the list of the row's own names, for as long as the input's columns stay the same.
    private readonly Dictionary<IReadOnlyList<string>, ObjectTemplate> _templates =
        new(ReferenceEqualityComparer.Instance);
    private IReadOnlyList<string>? _inputColumns;
    private string[] _latestNames = [];

    /// <param name="values">One for each extra property.</param>
    public PSObject Build(RowBatch batch, int row, params ReadOnlySpan<object?> values)
    {
        ObjectTemplate template = TemplateFor(ReadColumns(batch, row), batch);
        int columnCount = template.Names.Length - extras.Length - (batch.IsOneOfSeveralFiles ? 1 : 0);
        while (_values.Count < columnCount)
        {
            _values.Add(null);
        }

        _values.AddRange(values[..extras.Length]);
        _values.Add(batch.File);
        return template.Create(CollectionsMarshal.AsSpan(_values));
    }

    /// <summary>
    /// As <see cref="RowObjects.Original"/>, with a warning if Export-Csv would lose
    /// columns of these objects.
    /// </summary>
    public PSObject Original(RowBatch batch, int row)
    {
        PSObject item = RowObjects.Original(batch, row);
        _lost.CheckFirst(item, batch);
        return item;
    }

    /// <summary>
    /// Fills the list of values, and returns their names as a list that rows of one make
    /// share.
    /// </summary>
    private IReadOnlyList<string> ReadColumns(RowBatch batch, int row)
    {
        _values.Clear();
        if (batch.Pattern(row) is PipedPattern pattern)
        {
            foreach (string name in pattern.Names)
            {
                _values.Add(batch.Value(row, batch.IndexOfColumn(name.Trim())));
            }

            return pattern.Names;
        }

        if (batch.Original(row) is PSObject item && !ShellValues.IsBare(item.BaseObject))
        {
            ShellValues.ReadColumns(item, _names, _values);
            if (!_names.SequenceEqual(_latestNames))
            {
                _templates.Remove(_latestNames);
                _latestNames = [.. _names];
            }

            return _latestNames;
        }

        for (int column = 0; column < batch.SourceColumns.Count; column++)
        {
            _values.Add(RowObjects.ToShell(batch.Value(row, column)));
        }

        return batch.SourceColumns;
    }

    private ObjectTemplate TemplateFor(IReadOnlyList<string> own, RowBatch batch)
    {
        if (_inputColumns != batch.InputColumns)
        {
            _inputColumns = batch.InputColumns;
            _templates.Clear();
        }

        if (_templates.TryGetValue(own, out ObjectTemplate? template))
        {
            return template;
        }

        string[] added = batch.IsOneOfSeveralFiles ? [.. extras, RowObjects.SourceFile] : extras;
        string[] columns = RowObjects.Padded(own, batch);
        var taken = new HashSet<string>(added, StringComparer.OrdinalIgnoreCase);
        string[] names =
            Array.ConvertAll(columns, name => taken.Contains(name) ? Rename(name, columns) : name);
        taken.Clear();
        _lost.CheckFirst(columns, batch);
        return _templates[own] = new([.. names.Select(Distinct), .. added], _typeNames);

        // The keys of a dictionary may be empty, or differ only in case.
        string Distinct(string name)
        {
            string free =
                ColumnSet.FreeName(name.Length > 0 ? name : ColumnSet.Placeholder(1), taken.Contains);
            taken.Add(free);
            return free;
        }
    }

    private string Rename(string name, string[] columns)
    {
        string renamed = ColumnSet.Displaced(name, columns);
        if (_renamed.Add(name))
        {
            work.Warn($"The input has a column '{name}', a name that the output uses. It comes out as '{renamed}'.");
        }

        return renamed;
    }
}
