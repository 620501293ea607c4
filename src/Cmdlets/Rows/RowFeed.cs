using System.Collections;
using System.Data;
using System.Management.Automation;
using System.Runtime.InteropServices;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>Gives a reader whatever comes down the pipeline: rows, bare values, collections of rows, and files.</summary>
/// <param name="take">Returns true for an object that is not a row.</param>
internal sealed class RowFeed(RowReader reader, PipedMistakes mistakes, Func<PSObject, bool>? take = null)
{
    private readonly PipedPatterns _patterns = new();
    private readonly List<string> _names = [];
    private readonly List<object?> _values = [];

    // Piped files wait until it is known whether there are several.
    private readonly List<string> _files = [];
    private DirectoryInfo? _folder;
    private bool _hasRows;

    /// <param name="isArgument">The item is the value of -InputObject, where a list of strings is several rows.</param>
    public void Add(object? input, bool isArgument = false)
    {
        if (input is null)
        {
            return;
        }

        PSObject item = PSObject.AsPSObject(input);
        object value = item.BaseObject;
        if (take?.Invoke(item) == true)
        {
            return;
        }

        if (_patterns.Find(item) is { } pattern)
        {
            reader.Add(pattern.Names, pattern.Values, item, pattern);
        }
        else if (value is DirectoryInfo folder)
        {
            _folder ??= folder;
        }
        else if (value is FileInfo file)
        {
            _files.Add(file.FullName);
        }
        else if (value is not PSCustomObject && RowsIn(value, isArgument) is { } rows)
        {
            foreach (object? row in rows)
            {
                Add(row);
            }
        }
        else if (ShellValues.IsBare(value))
        {
            CheckIfFirst(item);
            reader.AddValue(ShellValues.Plain(value), item);
        }
        else
        {
            CheckIfFirst(item);
            ShellValues.ReadColumns(item, _names, _values);
            Span<object?> values = CollectionsMarshal.AsSpan(_values);
            foreach (ref object? cell in values)
            {
                if (cell is not string)
                {
                    cell = ShellValues.Plain(cell);
                }
            }

            reader.Add(CollectionsMarshal.AsSpan(_names), values, item, _patterns.Learn(item, _names));
        }
    }

    /// <summary>Reads the files that were piped in and those given here, and hands over the last rows.</summary>
    public void Finish(IReadOnlyList<string> files)
    {
        _files.AddRange(files);
        if (_folder is not null && _files.Count == 0 && !_hasRows)
        {
            mistakes.WarnOfFolder(_folder);
        }

        reader.ReadsSeveralFiles = _files.Count > 1;
        foreach (string file in _files)
        {
            reader.ReadFile(file);
        }

        reader.Finish();
    }

    private void CheckIfFirst(PSObject row)
    {
        if (!_hasRows)
        {
            _hasRows = true;
            mistakes.CheckFirst(row);
        }
    }

    /// <summary>The rows in a collection of them; null for one row, which an array of numbers is.</summary>
    private static IEnumerable? RowsIn(object value, bool isArgument)
    {
        if (value is DataTable table)
        {
            return table.Rows;
        }

        if (value is not ICollection items || value is IDictionary)
        {
            return null;
        }

        object? first = items.Cast<object?>().FirstOrDefault(item => item is not null);
        return (first is PSObject wrapped ? wrapped.BaseObject : first) switch
        {
            null or string => isArgument ? items : null,
            ValueType => null,
            _ => items,
        };
    }
}
