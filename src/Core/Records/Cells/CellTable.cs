namespace SignFull.Core.Records.Cells;

/// <summary>Some rows of one source as they were read, before anything is made of them.</summary>
internal abstract class CellTable(ColumnSet columns, int count)
{
    /// <summary>A table from a file ends at this many rows, or once it holds <see cref="FullSize"/> characters.</summary>
    public const int FullCount = 4096;

    public const int FullSize = 1 << 22;

    // Past this many, the keys of an object are data rather than names.
    private const int MaxPathsUnder = 10_000;

    public ColumnSet Columns { get; } = columns;

    public int Count { get; } = count;

    /// <summary>The line of its file on which each row starts; null for objects.</summary>
    public long[]? Lines { get; init; }

    /// <summary>Rows that were malformed, in order.</summary>
    public IReadOnlyList<RowFault> Faults { get; init; } = [];

    public abstract ReadOnlySpan<char> Text(int row, int column);

    public abstract object? Value(int row, int column);

    /// <summary>The cell if it arrived as something other than text, such as a number or an array; else null.</summary>
    public virtual object? Typed(int row, int column) => null;

    public virtual object? Original(int row) => null;

    /// <summary>Given for a piped object that its cells say all about.</summary>
    public virtual IRowPattern? Pattern(int row) => null;

    /// <summary>The cell as a path sees it; null if there is nothing in it to reach.</summary>
    public virtual object? Nested(int row, int column) => Typed(row, column);

    /// <summary>About how many characters the row takes.</summary>
    public abstract long SizeOf(int row);

    public bool IsEmpty(int row, int column) => Typed(row, column) is null && Text(row, column).IsWhiteSpace();

    public bool IsEmpty(int row)
    {
        int column = 0;
        while (column < Columns.Count && IsEmpty(row, column))
        {
            column++;
        }

        return column == Columns.Count;
    }

    /// <summary>
    /// The column of that name in any case; else the path, such as address.city, if a row
    /// has it; else -1.
    /// </summary>
    public int Find(string name) => FindAs(name) is >= 0 and int column ? column
        : Columns.OtherNames?[name].Select(FindAs).FirstOrDefault(other => other >= 0, -1) ?? -1;

    /// <summary>
    /// The paths that go one key further than a column or path, in order of first
    /// appearance.
    /// </summary>
    public List<int> PathsUnder(int column)
    {
        IEnumerable<string> keys = Enumerable.Range(0, Count)
            .SelectMany(row => ColumnPath.KeysOf(Nested(row, column)))
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Take(MaxPathsUnder);
        return [.. keys.Select(key => Find($"{Columns.NameOf(column)}.{key}")).Where(ColumnSet.IsPath)];
    }

    /// <summary>
    /// The paths under a column that end in a value, or the column itself if there are
    /// none.
    /// </summary>
    public IEnumerable<int> Leaves(int column) =>
        PathsUnder(column) is [_, ..] paths ? paths.SelectMany(Leaves) : [column];

    /// <summary>The cell of a column for which <see cref="ColumnSet.IsPath"/> holds.</summary>
    protected object? Follow(int row, int column)
    {
        ColumnPath path = Columns.Paths[column];
        int root = Columns.IndexOf(path.Root);
        return root >= 0 && path.TryFollow(Nested(row, root), out object? found) ? found : null;
    }

    private int FindAs(string name)
    {
        int column = Columns.IndexOf(name);
        if (column >= 0 || !name.AsSpan().ContainsAny('.', '['))
        {
            return column;
        }

        column = Columns.Paths.IndexOf(name);
        return column < 0 && ColumnPath.Readings(name, Columns).FirstOrDefault(Has) is { } path
            ? Columns.Paths.Add(path)
            : column;
    }

    private bool Has(ColumnPath path)
    {
        int root = Columns.IndexOf(path.Root);
        return Enumerable.Range(0, Count).Any(row => path.TryFollow(Nested(row, root), out _));
    }
}
