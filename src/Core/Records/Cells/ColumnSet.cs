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

    /// <summary>Whether later rows of the source may bring more columns, as objects may.</summary>
    public bool CanGrow { get; init; }

    /// <summary>The column that holds ids, if it is there and the user names no other.</summary>
    public string IdName { get; init; } = "id";

    /// <summary>
    /// The column that holds nothing but the text of lines that could not be read, or -1.
    /// </summary>
    public int UnreadColumn { get; init; } = -1;

    /// <summary>Shared by the sets of a source whose columns grow.</summary>
    public PathColumns Paths { get; init; } = new();

    /// <inheritdoc cref="ReadOptions.OtherNames"/>
    public ILookup<string, string>? OtherNames { get; set; }

    public int Count => Names.Count;

    public static bool IsPath(int column) => column >= PathColumns.First;

    /// <summary>The name that Import-Csv gives to the n-th column that has none.</summary>
    public static string Placeholder(int number) => string.Create(CultureInfo.InvariantCulture, $"H{number}");

    public static bool IsPlaceholder(string name) => name.Length > 1 && name[0] == 'H' && !name.AsSpan(1).ContainsAnyExceptInRange('0', '9');

    /// <summary>The name itself or, if that is taken, the first of Name_2, Name_3, ... that is not.</summary>
    /// <param name="first">The number to try first, where lower ones are known to be taken.</param>
    public static string FreeName(string name, Predicate<string> isTaken, int first = 2)
    {
        string free = name;
        for (int number = first; isTaken(free); number++)
        {
            free = string.Create(CultureInfo.InvariantCulture, $"{name}_{number}");
        }

        return free;
    }

    /// <summary>What a column is called in output that has a property of the same name, given the names in use beside it.</summary>
    public static string Displaced(string name, IEnumerable<string> taken) =>
        FreeName("Input" + name, candidate => taken.Contains(candidate, StringComparer.OrdinalIgnoreCase));

    /// <summary>Names for a message: 'A', 'B' and 7 more.</summary>
    public static string List(IReadOnlyList<string> names, int most = 12) =>
        string.Join(", ", names.Take(most).Select(name => RowFault.Quote(name)))
        + (names.Count > most ? string.Create(CultureInfo.InvariantCulture, $" and {names.Count - most:N0} more") : "");

    public string NameOf(int column) => IsPath(column) ? Paths[column].Name : Names[column];

    /// <returns>-1 where there is no such column.</returns>
    public int IndexOf(string name) => _index.TryGetValue(name, out int index) ? index : -1;
}
