using System.Collections.Specialized;

namespace SignFull.Core.Records.Cells;

/// <summary>The form of an object inside a cell: keys in order, found in any case.</summary>
internal static class NestedObject
{
    /// <summary>Keys that are empty or repeated get names, as columns do.</summary>
    public static OrderedDictionary Of(IReadOnlyList<string> names, IReadOnlyList<object?> values)
    {
        var map = new OrderedDictionary(names.Count, StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < names.Count; i++)
        {
            string name = names[i].Length > 0 ? names[i] : ColumnSet.Placeholder(1);
            map.Add(map.Contains(name) ? ColumnSet.FreeName(name, map.Contains, first: i + 1) : name, values[i]);
        }

        return map;
    }
}
