using System.Collections;
using System.Collections.Specialized;
using System.Data;
using System.Management.Automation;
using System.Runtime.InteropServices;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

/// <summary>Takes PowerShell's objects apart into names and plain .NET values.</summary>
internal static class ShellValues
{
    // Lists and objects inside a cell are followed this far, which also ends a cycle.
    private const int MaxDepth = 8;

    // What PowerShell adds to objects that come from a job or another machine; they are not the row's data.
    private static readonly string[] RemotingProperties = ["PSComputerName", "RunspaceId", "PSShowComputerName", "PSSourceJobInstanceId"];

    /// <summary>Whether a value has no columns of its own, as a string, a number, a date or an array has none.</summary>
    public static bool IsBare(object value) => value is string or IFormattable or bool or (IList and not IDictionary);

    /// <summary>Fills the lists with an object's own columns, their values untouched.</summary>
    public static void ReadColumns(PSObject item, List<string> names, List<object?> values)
    {
        names.Clear();
        values.Clear();
        switch (item.BaseObject)
        {
            case IDictionary map:
                ReadEntries(map, names, values);
                break;
            case DataRow row:
                ReadFields(row, names, values);
                break;
            case DataRowView view:
                ReadFields(view.Row, names, values);
                break;
            case IDataRecord record:
                for (int i = 0; i < record.FieldCount; i++)
                {
                    names.Add(record.GetName(i));
                    values.Add(record.GetValue(i));
                }

                break;
            default:
                ReadProperties(item, names, values);
                break;
        }
    }

    /// <summary>A value free of PowerShell's wrappers. Lists are copied, since a script may fill the same array again.</summary>
    public static object? Plain(object? value, int depth = 0)
    {
        object? inner = value is PSObject wrapped ? wrapped.BaseObject : value;
        switch (inner)
        {
            case null or DBNull:
                return null;
            case string or ValueType:
                return inner;
            case Array array when array.GetType().GetElementType()!.IsPrimitive:
                return array.Clone();
            case IDictionary or PSCustomObject or ICollection when depth == MaxDepth:
                return null;
            case IDictionary or PSCustomObject:
                return PlainMembers(PSObject.AsPSObject(value), depth);
            case ICollection items:
                return PlainItems(items, depth);
            default:
                return new ForeignValue(inner, InvariantText.Of(inner is IEnumerable ? inner.ToString() : inner));
        }
    }

    /// <summary>The plain value of a property, or of a path such as address.city.</summary>
    /// <returns>False if the object has neither.</returns>
    public static bool TryFind(PSObject item, string name, out object? value)
    {
        List<string> names = [];
        List<object?> values = [];
        ReadColumns(item, names, values);
        var columns = new ColumnSet(names);
        int column = columns.IndexOf(name);
        object? found = column < 0 ? null : Plain(values[column]);
        bool isFound = column >= 0 || ColumnPath.Readings(name, columns)
            .Any(path => path.TryFollow(Plain(values[columns.IndexOf(path.Root)]), out found));
        value = found;
        return isFound;
    }

    private static OrderedDictionary PlainMembers(PSObject item, int depth)
    {
        List<string> names = [];
        List<object?> values = [];
        ReadColumns(item, names, values);
        return NestedObject.Of(names, PlainItems(values, depth));
    }

    private static object?[] PlainItems(ICollection items, int depth)
    {
        object?[] plain = new object?[items.Count];
        int next = 0;
        foreach (object? item in items)
        {
            plain[next++] = item is double ? item : Plain(item, depth + 1);
        }

        return plain;
    }

    private static void ReadEntries(IDictionary map, List<string> names, List<object?> values)
    {
        for (IDictionaryEnumerator entry = map.GetEnumerator(); entry.MoveNext();)
        {
            names.Add(InvariantText.Of(entry.Key));
            values.Add(entry.Value);
        }

        // A hashtable's order changes from process to process. Its subclass from ConvertFrom-Json keeps an order.
        if (map.GetType() == typeof(Hashtable))
        {
            CollectionsMarshal.AsSpan(names).Sort(CollectionsMarshal.AsSpan(values), CompareKeys);
        }
    }

    /// <summary>By name, with a closing number by its value, so that x2 comes before x10.</summary>
    public static int CompareKeys(string left, string right)
    {
        const string Digits = "0123456789";
        int order = left.AsSpan().TrimEnd(Digits).CompareTo(right.AsSpan().TrimEnd(Digits), StringComparison.OrdinalIgnoreCase);
        return order != 0 ? order : left.Length != right.Length ? left.Length - right.Length : string.CompareOrdinal(left, right);
    }

    private static void ReadFields(DataRow row, List<string> names, List<object?> values)
    {
        foreach (DataColumn column in row.Table.Columns)
        {
            names.Add(column.ColumnName);
            values.Add(row[column]);
        }
    }

    private static void ReadProperties(PSObject item, List<string> names, List<object?> values)
    {
        foreach (PSPropertyInfo property in item.Properties)
        {
            if (property.IsGettable)
            {
                names.Add(property.Name);
                values.Add(ValueOf(property));
            }
        }

        if (names.Contains("PSShowComputerName"))
        {
            foreach (string name in RemotingProperties)
            {
                if (names.IndexOf(name) is >= 0 and int at)
                {
                    names.RemoveAt(at);
                    values.RemoveAt(at);
                }
            }
        }
    }

    /// <summary>A getter that throws gives null, as it does in a script.</summary>
    private static object? ValueOf(PSPropertyInfo property)
    {
        try
        {
            return property.Value;
        }
        catch (GetValueException)
        {
            return null;
        }
    }
}
