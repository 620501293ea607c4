using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records.Workbooks;

namespace SignFull.Core.Records;

internal enum FileFormat
{
    Csv,
    JsonLines,
    Json,
    Libsvm,
    PlainLines,
    Xlsx,
    Xls,
    Parquet,
    Npy,
    Document,
}

/// <summary>
/// What a file holds besides its rows, so that it can be written again as it was.
/// The readers fill it in as they go: it is complete only when the file has been read.
/// </summary>
internal sealed class FileTraits(string path)
{
    public string Path { get; } = path;

    /// <summary>The file's length and time of change before it was read.</summary>
    public (long Length, DateTime Modified) Stamp { get; } = StampOf(path);

    public FileFormat Format { get; set; }

    /// <summary>Whether the table came out of a gzip or zip file.</summary>
    public bool IsPacked { get; set; }

    /// <summary>The columns, known even if the file has a header and no rows.</summary>
    public IReadOnlyList<string> Columns { get; set; } = [];

    /// <summary>The header before empty and repeated names were replaced; null if there is none.</summary>
    public IReadOnlyList<string>? HeaderCells { get; set; }

    /// <summary>
    /// All that stands above the table in a text file, line breaks included. Of a sheet, the first cell of that.
    /// </summary>
    public string Title { get; set; } = "";

    /// <summary>Null for UTF-8.</summary>
    public Encoding? Encoding { get; set; }

    public bool HasByteOrderMark { get; set; }

    public string NewLine { get; set; } = "\n";

    public char Delimiter { get; set; } = ',';

    /// <summary>Whether the first line has quotes around every field, as from Export-Csv.</summary>
    public bool QuotesEveryField { get; set; }

    /// <summary>Null unless the file is a workbook.</summary>
    public SheetTraits? Sheet { get; set; }

    /// <summary>
    /// What the file has that cannot be written back, such as "its formulas". It is not rewritten in place.
    /// </summary>
    public List<string> Unwritable { get; } = [];

    public static (long Length, DateTime Modified) StampOf(string path) =>
        new FileInfo(FilePaths.Real(path)) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : default;
}
