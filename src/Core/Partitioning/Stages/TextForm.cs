using System.Text;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Some of the cells in the content of a <see cref="PackedRow"/>. The two forms differ only under -Model.
/// </summary>
/// <param name="Skipped">How many cells come before them.</param>
internal sealed record TextForm(string[] Columns, int Skipped)
{
    /// <summary>The columns that the reader chose, which a cosine compares.</summary>
    public static TextForm AsRead(WorkFolder folder) => new([.. folder.Layout.Columns!], 0);

    public static TextForm Judged(WorkFolder folder) => folder.GivenModel is { } model
        ? new([.. model.Columns.Select(column => column.Name)], folder.Layout.Columns!.Count)
        : AsRead(folder);

    public RowBatch Unpack(IEnumerable<byte[]> contents) =>
        RowBatch.FromText(Columns, contents.Select(content => Cells(content)));

    public string[] Cells(ReadOnlySpan<byte> content)
    {
        string[] cells = new string[Columns.Length];
        for (int column = -Skipped; column < cells.Length; column++)
        {
            int length = content.IndexOf(byte.MaxValue);
            if (column >= 0)
            {
                cells[column] = Encoding.UTF8.GetString(content[..length]);
            }

            content = content[(length + 1)..];
        }

        return cells;
    }
}
