using System.Buffers;
using SignFull.Core.Common;

namespace SignFull.Core.Output;

/// <summary>
/// Tells a user's data from a page, a matrix or a feature file that an earlier run left at the same path.
/// </summary>
internal static class DataFiles
{
    private static readonly SearchValues<byte> InLibsvm = SearchValues.Create("0123456789+-.eE: \r\n"u8);

    /// <summary>
    /// Whether the file is a store, or is named like a table and is nothing that this module exports.
    /// </summary>
    public static bool HoldsRows(string path)
    {
        Span<byte> start = stackalloc byte[1024];
        try
        {
            // A pipe or device has no length, and reading it would wait.
            if (new FileInfo(FilePaths.Real(path)) is not { Exists: true, Length: > 0 })
            {
                return false;
            }

            using var file =
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }
        catch (Exception e) when (e.IsFileFault())
        {
            return false;
        }

        bool isNamedLikeTable = Path.GetExtension(path).ToUpperInvariant()
            is ".CSV" or ".TSV" or ".PSV" or ".TAB" or ".JSONL" or ".NDJSON" or ".XLSX" or ".XLS" or ".PARQUET" or ".NPY";
        return start.StartsWith("SQLite format 3"u8) || (isNamedLikeTable && !IsOurs(start));
    }

    private static bool IsOurs(ReadOnlySpan<byte> start) =>
        start is [(byte)'<', (byte)'!', ..]
        || start.StartsWith("SFMATRIX"u8)
        || (start.Contains((byte)':') && !start.ContainsAnyExcept(InLibsvm));
}
