using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Output;

/// <summary>
/// Where a table is to go. Making one refuses an extension that is not written, before any work is done.
/// </summary>
internal sealed record OutputRequest
{
    public OutputRequest(string path)
    {
        Path = path;
        Format = System.IO.Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" or ".TSV" or ".PSV" or ".TAB" or ".TXT" => FileFormat.Csv,
            ".JSONL" or ".NDJSON" => FileFormat.JsonLines,
            ".XLSX" => FileFormat.Xlsx,
            ".PARQUET" => FileFormat.Parquet,
            _ => throw new SignFullException(ErrorId.UnsupportedFormat, Fault.Argument,
                $"Cannot write '{path}': its extension names no format that is written. "
                + "Use .csv, .tsv, .jsonl, .xlsx or .parquet.")
            { Target = path },
        };
    }

    public string Path { get; }

    public FileFormat Format { get; }

    /// <summary>In CSV, put an apostrophe before text that a spreadsheet would run.</summary>
    public bool EscapeFormulas { get; init; }

    /// <summary>Replace a workbook that is not the input, even if it has several sheets.</summary>
    public bool Force { get; init; }

    /// <summary>Make every check that needs no rows, and write nothing.</summary>
    public bool IsDryRun { get; init; }
}
