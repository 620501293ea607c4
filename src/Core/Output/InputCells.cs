using SignFull.Core.Records;

namespace SignFull.Core.Output;

/// <summary>Lines up the rows of an input, whose files or records may differ, under one list of columns.</summary>
internal sealed class InputCells(IReadOnlyList<string> names)
{
    private IReadOnlyList<string>? _source;
    private int[] _places = [];

    public IReadOnlyList<string> Names => names;

    /// <summary>Every column of every file and batch, in order of first appearance.</summary>
    public static InputCells Of(IEnumerable<FileTraits> files, IEnumerable<RowBatch> batches)
    {
        IEnumerable<IReadOnlyList<string>> lists =
            batches.Select(batch => batch.SourceColumns).Concat(files.Select(file => file.Columns));
        return new([.. lists.Distinct().SelectMany(list => list).Distinct(StringComparer.OrdinalIgnoreCase)]);
    }

    /// <summary>Fills the first cells, one for each name. A column that the row lacks is null.</summary>
    public void Fill(RowBatch batch, int row, Span<object?> cells)
    {
        if (batch.SourceColumns != _source)
        {
            // A name that only another file has must not be taken for a path into this one.
            _source = batch.SourceColumns;
            _places = [.. names.Select(batch.IndexOfColumn).Select(place => place < _source.Count ? place : -1)];
        }

        for (int column = 0; column < _places.Length; column++)
        {
            cells[column] = _places[column] < 0 ? null : batch.Value(row, _places[column]);
        }
    }
}
