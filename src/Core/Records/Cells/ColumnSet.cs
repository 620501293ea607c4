using System.Globalization;

namespace SignFull.Core.Records.Cells;

/// <summary>Where the names of columns came from.</summary>
internal enum ColumnOrigin
{
    Named,

    /// <summary>A file with no header: H1, H2, ...</summary>
    Numbered,

    /// <summary>Strings, arrays or lines: one column, Value.</summary>
    Bare,

    /// <summary>Label and Features.</summary>
    Libsvm,
}

/// <summary>The columns of a source. Names differ in more than case.</summary>
internal sealed class ColumnSet
{
    public const string BareName = "Value";

    private readonly Dictionary<string, int> _index;

    public ColumnSet(IReadOnlyList<string> names, ColumnOrigin origin = ColumnOrigin.Named)
    {
        Names = names;
        Origin = origin;
        _index = new(names.Count, StringComparer.OrdinalIgnoreCase);
        for (int i = 0; i < names.Count; i++)
        {
            _index[names[i]] = i;
        }
    }

    public IReadOnlyList<string> Names { get; }

    public ColumnOrigin Origin { get; }

    public int Count => Names.Count;

    /// <summary>The name that Import-Csv gives to the n-th column that has none.</summary>
    public static string Placeholder(int number) => string.Create(CultureInfo.InvariantCulture, $"H{number}");

    public static bool IsPlaceholder(string name) => name.Length > 1 && name[0] == 'H' && !name.AsSpan(1).ContainsAnyExceptInRange('0', '9');

    /// <returns>-1 where there is no such column.</returns>
    public int IndexOf(string name) => _index.TryGetValue(name, out int index) ? index : -1;
}
