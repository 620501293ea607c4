using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Storage;

/// <summary>
/// The other names under which a store's columns may come. A column keeps its first name in the store.
/// </summary>
/// <param name="pairs">The latest first.</param>
internal sealed class ColumnRenames(IReadOnlyList<(string Name, string OtherName)> pairs)
{
    public static readonly ColumnRenames None = new([]);

    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;

    public IReadOnlyList<(string Name, string OtherName)> Pairs => pairs;

    public ILookup<string, string> ByName { get; } = pairs.ToLookup(pair => pair.Name, pair => pair.OtherName, Names);

    /// <summary>The column of a batch that has this name or else one of its others, or -1.</summary>
    public int IndexIn(RowBatch batch, string name) =>
        ByName[name].Prepend(name).Select(batch.IndexOfColumn).FirstOrDefault(column => column >= 0, -1);

    /// <summary>What a batch calls one of the store's columns.</summary>
    public string NameIn(RowBatch batch, string name) =>
        IndexIn(batch, name) is >= 0 and int column && !Names.Equals(batch.NameOf(column), name)
            ? batch.NameOf(column)
            : name;

    /// <summary>A batch's layout under the names that the batch has.</summary>
    public RowLayout LayoutIn(RowBatch batch)
    {
        string[]? columns = batch.Layout.Columns?.Select(name => NameIn(batch, name)).ToArray();
        return new(batch.Layout.Kind, columns, batch.Layout.Dimension);
    }

    /// <summary>What the store calls a column.</summary>
    public string FirstName(string name) =>
        pairs.FirstOrDefault(pair => Names.Equals(pair.OtherName, name)).Name ?? name;

    /// <param name="name">A column's first name, or any that it has had since.</param>
    /// <param name="used">The columns that the store compares or goes by.</param>
    public ColumnRenames With(string name, string otherName, IReadOnlyList<string> used, IReadOnlyList<string> kept)
    {
        string[] columns = [.. used.Union(kept, Names)];
        string column = Array.Find(columns, column => Names.Equals(column, FirstName(name)))
            ?? throw new SignFullException(ErrorId.ColumnNotFound, Fault.Argument,
                $"The store has no column '{name}' to rename. Its columns are {ColumnSet.List(columns, 30)}. "
                + "Use one of those names.")
            { Target = name };
        if (Names.Equals(column, otherName) || ByName[column].Contains(otherName, Names))
        {
            return this;
        }

        return string.IsNullOrWhiteSpace(otherName) || used.Contains(otherName, Names)
            ? throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                $"'{name}' cannot be renamed '{otherName}'. Give a name that no other column of the store has.")
            : new([(column, otherName), .. pairs.Where(pair => !Names.Equals(pair.OtherName, otherName))]);
    }
}
