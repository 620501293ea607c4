using System.Collections;
using System.Collections.Specialized;
using System.Globalization;
using System.Reflection;

namespace SignFull.Core.Records.Cells;

/// <summary>
/// The way from a column to a value nested in it: address.city, phones[0] or phones.0. As in PowerShell,
/// a name that meets a list is asked of each item. A key that holds a dot wins over a deeper path.
/// </summary>
internal sealed class ColumnPath
{
    // _keys[i][n] is steps i to i + n, joined by dots.
    private readonly string[][] _keys;

    private ColumnPath(string root, string rest)
    {
        (Root, Name) = (root, root + rest);
        string[] steps = rest.Replace('[', '.').Replace("]", "", StringComparison.Ordinal)[1..].Split('.');
        _keys = new string[steps.Length][];
        for (int first = 0; first < steps.Length; first++)
        {
            IEnumerable<int> counts = Enumerable.Range(1, steps.Length - first);
            _keys[first] = [.. counts.Select(count => string.Join('.', steps, first, count))];
        }
    }

    /// <summary>The column that the path starts in.</summary>
    public string Root { get; }

    public string Name { get; }

    /// <summary>
    /// Each way to take a name for a column and a path within it, the longest column
    /// first.
    /// </summary>
    public static IEnumerable<ColumnPath> Readings(string name, ColumnSet columns)
    {
        bool isTooDeep = name.AsSpan().CountAny('.', '[') > InputLimits.Depth;
        for (int at = name.Length - 1; at > 0 && !isTooDeep; at--)
        {
            if (name[at] is '.' or '[' && columns.IndexOf(name[..at]) is >= 0 and int root)
            {
                yield return new(columns.Names[root], name[at..]);
            }
        }
    }

    /// <summary>The keys of a nested object, or of the objects in a list.</summary>
    public static IEnumerable<string> KeysOf(object? value) => value switch
    {
        IDictionary map => map.Keys.Cast<string>(),
        object?[] items => items.SelectMany(KeysOf),
        _ => [],
    };

    /// <returns>False if the cell has no such path; one that ends in null is found.</returns>
    public bool TryFollow(object? cell, out object? found) => TryFollow(cell, 0, out found);

    /// <summary>
    /// A copy of a cell with this value at the path; null if the path leads through
    /// anything but objects.
    /// </summary>
    public IDictionary? With(object? cell, object? value) => With(cell, 0, value);

    private static bool TryGetProperty(object source, string name, out object? value)
    {
        const BindingFlags Public = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
        try
        {
            Type type = source.GetType();
            PropertyInfo? property = type.GetProperty(name, Public);
            FieldInfo? field = property is null ? type.GetField(name, Public) : null;
            value = property?.GetValue(source) ?? field?.GetValue(source);
            value = value is null or string or ValueType or Array
                ? value
                : new ForeignValue(value, value.ToString() ?? "");
            return property is not null || field is not null;
        }
        catch (Exception e) when (e is TargetInvocationException or TargetParameterCountException
            or AmbiguousMatchException or ArgumentException or NotSupportedException)
        {
            // A getter that throws gives null, as it does in a script.
            value = null;
            return false;
        }
    }

    private OrderedDictionary? With(object? cell, int step, object? value)
    {
        if (cell is not (null or IDictionary))
        {
            return null;
        }

        var map = cell as IDictionary ?? new OrderedDictionary();
        OrderedDictionary copy = NestedObject.Of([.. map.Keys.Cast<string>()], [.. map.Values.Cast<object?>()]);
        int count = Math.Max(Array.FindLastIndex(_keys[step], copy.Contains), 0) + 1;
        string key = _keys[step][count - 1];
        bool isLast = step + count == _keys.Length;
        copy[key] = isLast ? value : With(copy[key], step + count, value);
        return isLast || copy[key] is not null ? copy : null;
    }

    private bool TryFollow(object? value, int step, out object? found)
    {
        found = step == _keys.Length ? value : null;
        return step == _keys.Length || value switch
        {
            IDictionary map => TryFollowKey(map, step, out found),
            Array { Rank: 1 } items => TryFollowItems(items, step, out found),
            null or string => false,
            _ => TryGetProperty((value as ForeignValue)?.Source ?? value, _keys[step][0], out object? inner)
                && TryFollow(inner, step + 1, out found),
        };
    }

    private bool TryFollowKey(IDictionary map, int step, out object? found)
    {
        for (int count = _keys[step].Length; count > 0; count--)
        {
            string key = _keys[step][count - 1];
            if (map.Contains(key) && TryFollow(map[key], step + count, out found))
            {
                return true;
            }
        }

        found = null;
        return false;
    }

    private bool TryFollowItems(Array items, int step, out object? found)
    {
        found = null;
        if (int.TryParse(_keys[step][0], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int index))
        {
            index += index < 0 ? items.Length : 0;
            return index >= 0 && index < items.Length
                && TryFollow(items.GetValue(index), step + 1, out found);
        }

        List<object?> all = [];
        foreach (object? item in items as object?[] ?? [])
        {
            if (TryFollow(item, step, out object? each))
            {
                all.Add(each);
            }
        }

        found = all.Count > 1 ? all.ToArray() : all.FirstOrDefault();
        return all.Count > 0;
    }
}
