using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;
using static System.FormattableString;

namespace SignFull.Core.Records.Documents;

/// <summary>A whole text file as one row, whose id is its path.</summary>
internal static class DocumentFile
{
    private static readonly ColumnSet Columns = new(["Path", "Text"]) { IdName = "Path" };

    /// <summary>
    /// A file that cannot be read is a bad row, so that one picture in a folder does not stop the search.
    /// </summary>
    public static CellTable Read(FileTraits file, ReadOptions options, Work work)
    {
        try
        {
            return new ObjectTable(Columns, [[file.Path, TextOf(file, options, work)]]);
        }
        catch (SignFullException e)
        {
            string detail = e.Id == ErrorId.NotATextFile
                ? "It is not a text file, so it is not compared. Leave it out, or save it as text."
                : e.Message;
            return new ObjectTable(Columns, [[file.Path, null]]) { Faults = [new(0, e.Id, detail)] };
        }
    }

    private static string TextOf(FileTraits file, ReadOptions options, Work work)
    {
        using var bytes = new FileBytes(file.Path);
        var window = new TextWindow(bytes, file, options.Encoding, work);
        while (!window.AtEnd && window.Text.Length <= InputLimits.RowLength)
        {
            window.Extend(window.Text.Length);
        }

        if (window.Text.Length > InputLimits.RowLength)
        {
            string problem = Invariant($"It is longer than {InputLimits.RowLength:N0} characters, the limit.");
            throw InputLimits.Exceeded($"{problem} Leave it out, or split it.", file.Path);
        }

        return window.Text.ToString();
    }
}
