using SignFull.Core.Common;

namespace SignFull.Core.Features.Text.Cleaning;

/// <summary>
/// The step in front of the text features: each column's own cleaning, then whole numbers.
/// Stores save it, so what it makes of a cell must never change.
/// </summary>
/// <param name="columns">In compared order. A column past the last has only its numbers respelled.</param>
internal sealed class TextCleaning(IReadOnlyList<ColumnCleaning> columns)
{
    public static TextCleaning NumbersOnly { get; } = new([]);

    /// <summary>Whole numbers, and these values as blanks in each of so many columns.</summary>
    public static TextCleaning WithBlanks(IReadOnlyList<string> values, int columnCount)
    {
        var cleaning = new ColumnCleaning { Blanks = values.Select(value => Fillers.Key(value)).ToHashSet() };
        return values.Count == 0 ? NumbersOnly : new([.. Enumerable.Repeat(cleaning, columnCount)]);
    }

    public static TextCleaning Read(BinaryReader reader) =>
        new([.. Enumerable.Range(0, reader.ReadCount(1)).Select(_ => ColumnCleaning.Read(reader))]);

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(columns.Count);
        foreach (ColumnCleaning column in columns)
        {
            column.Write(writer);
        }
    }

    public ReadOnlySpan<char> Apply(int column, ReadOnlySpan<char> cell) =>
        WholeNumbers.Respell(column < columns.Count ? columns[column].Apply(cell) : cell);
}
