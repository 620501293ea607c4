using System.Globalization;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records;

/// <summary>Up to a few thousand rows of one source with one set of columns. Immutable, and safe on any thread.</summary>
/// <param name="compared">For text, the source column of each compared column.</param>
/// <param name="idColumn">The source column of ids, or -1.</param>
internal sealed class RowBatch(RowLayout layout, CellTable cells, int[] compared, int idColumn, NumberRows? numbers = null, bool[]? unreadable = null)
{
    /// <summary>Stands for a compared column that the source lacks. It reads as blank.</summary>
    public const int Absent = -1;

    public RowLayout Layout { get; } = layout;

    public int Count => cells.Count;

    /// <summary>From 1, and running on across files.</summary>
    public long FirstRowNumber { get; init; } = 1;

    /// <summary>The full path, or null for objects.</summary>
    public string? File { get; init; }

    /// <summary>Whether output should say which file a row came from.</summary>
    public bool IsOneOfSeveralFiles { get; init; }

    /// <summary>Null where ids are row numbers.</summary>
    public string? IdColumn => idColumn < 0 ? null : NameOf(idColumn);

    /// <summary>What the source calls the compared columns.</summary>
    public IEnumerable<string> ComparedColumns =>
        compared.Select((column, at) => column == Absent ? Layout.Columns![at] : NameOf(column));

    public bool IsSparse => numbers?.Indices is not null;

    /// <summary>Whether the rows are strings, arrays or lines, with no columns of their own but Value.</summary>
    public bool IsBare => cells.Columns.Origin == ColumnOrigin.Bare;

    /// <summary>The same list for as long as the columns stay the same.</summary>
    public IReadOnlyList<string> SourceColumns => cells.Columns.Names;

    /// <summary>
    /// The columns of every source that the reader has handed over so far, later batches
    /// included.
    /// </summary>
    public IReadOnlyList<string> InputColumns => Union?.Names ?? SourceColumns;

    public ColumnUnion? Union { private get; init; }

    /// <summary>Text rows in which every column but <paramref name="idColumn"/> is compared.</summary>
    public static RowBatch FromText(string[] columns, IEnumerable<string[]> rows, string? idColumn = null, long firstRowNumber = 1)
    {
        var set = new ColumnSet(columns);
        int id = idColumn is null ? -1 : set.IndexOf(idColumn);
        int[] compared = [.. Enumerable.Range(0, columns.Length).Where(column => column != id)];
        var layout = new RowLayout(RowKind.Text, Array.ConvertAll(compared, column => columns[column]), 0);
        return new(layout, new ObjectTable(set, [.. rows]), compared, id) { FirstRowNumber = firstRowNumber };
    }

    /// <summary>Dense rows of one length; or, with <paramref name="indices"/>, sparse rows of open dimension.</summary>
    public static RowBatch FromVectors(IEnumerable<double[]> rows, IEnumerable<uint[]>? indices = null, string[]? columns = null, long firstRowNumber = 1)
    {
        double[][] vectors = [.. rows];
        int[] starts = new int[vectors.Length + 1];
        for (int row = 0; row < vectors.Length; row++)
        {
            starts[row + 1] = starts[row] + vectors[row].Length;
        }

        var layout = new RowLayout(RowKind.Vector, columns, indices is null && vectors.Length > 0 ? vectors[0].Length : 0);
        var cells = new ObjectTable(new([ColumnSet.BareName], ColumnOrigin.Bare), Array.ConvertAll(vectors, vector => new object?[] { vector }));
        var numbers = new NumberRows([.. vectors.SelectMany(vector => vector)], starts, indices?.SelectMany(row => row).ToArray());
        return new(layout, cells, [], -1, numbers) { FirstRowNumber = firstRowNumber };
    }

    public string Id(int row) => idColumn < 0 ? (FirstRowNumber + row).ToString(CultureInfo.InvariantCulture) : ValueText(row, idColumn);

    /// <summary>The row has been reported as an error. It compares as blank, and its cells are still there.</summary>
    public bool IsUnreadable(int row) => unreadable is not null && unreadable[row];

    public ReadOnlySpan<char> Text(int row, int comparedColumn) =>
        IsUnreadable(row) || compared[comparedColumn] == Absent ? [] : cells.Text(row, compared[comparedColumn]);

    /// <summary>Any column as it is compared, whether or not it is.</summary>
    public ReadOnlySpan<char> SourceText(int row, int sourceColumn) => cells.Text(row, sourceColumn);

    /// <summary>Finite numbers. A blank or unreadable row is all zeros if dense, and empty if sparse.</summary>
    public ReadOnlySpan<double> Numbers(int row) => numbers!.Row(row);

    /// <summary>Of a sparse row: rising, from 0.</summary>
    public ReadOnlySpan<uint> Indices(int row) => numbers!.Indices.AsSpan(numbers.Starts[row]..numbers.Starts[row + 1]);

    /// <returns>
    /// The source column of that name in any case; else, for a path such as address.city, a column past
    /// the end of <see cref="SourceColumns"/>; else -1.
    /// </returns>
    public int IndexOfColumn(string name) => cells.Find(name);

    /// <summary>The name of a source column or a path.</summary>
    public string NameOf(int sourceColumn) => cells.Columns.NameOf(sourceColumn);

    /// <summary>The paths that end in a value, such as address.city and address.geo.lat.</summary>
    public IEnumerable<int> Paths() =>
        Enumerable.Range(0, SourceColumns.Count).SelectMany(cells.Leaves).Where(ColumnSet.IsPath);

    public object? Value(int row, int sourceColumn) => cells.Value(row, sourceColumn);

    public string ValueText(int row, int sourceColumn) => InvariantText.Of(cells.Value(row, sourceColumn));

    /// <summary>
    /// The object that was piped in, or an equal one if nobody holds it any more. Null
    /// for a row of a file.
    /// </summary>
    public object? Original(int row) => cells.Original(row);

    /// <summary>Given for a piped object that its cells say all about.</summary>
    public IRowPattern? Pattern(int row) => cells.Pattern(row);
}
