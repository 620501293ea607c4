using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Csv;
using SignFull.Core.Records.Files;
using SignFull.Core.Records.Json;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records;

/// <summary>Chooses how to read a file, from the options, its extension and its first lines. A new format is added here.</summary>
internal static class FileFormats
{
    /// <summary>The file's rows, in tables. Calling a table's function does the rest of its parsing, and is safe on any thread.</summary>
    public static IEnumerable<Func<CellTable>> Read(string path, ReadOptions options, Work work)
    {
        using var window = new TextWindow(path, options.Encoding, work);
        foreach (Func<CellTable> table in Choose(window, options, work))
        {
            yield return table;
        }
    }

    private static IEnumerable<Func<CellTable>> Choose(TextWindow window, ReadOptions options, Work work)
    {
        string name = window.Path.ToUpperInvariant();
        string extension = Path.GetExtension(name.EndsWith(".GZ", StringComparison.Ordinal) ? name[..^3] : name);
        ReadOnlySpan<char> start = window.Text.TrimStart();
        bool isJsonLines = extension is ".JSONL" or ".NDJSON";
        if (options.Delimiter is not null || options.Header is not null || (extension is ".CSV" or ".TSV" or ".PSV" or ".TAB" && !start.StartsWith("{\"")))
        {
            return new CsvFile(window, options, work, options.Delimiter).Tables();
        }

        if (isJsonLines || extension == ".JSON" || (start is ['[' or '{', ..] && JsonFile.StartsAsJson(start)))
        {
            return new JsonFile(window).Tables(isJsonLines && start is not ['[', '{' or '\r' or '\n', ..]);
        }

        if (extension is ".LIBSVM" or ".SVM" or ".SVMLIGHT" || LineFile.IsLibsvm(window))
        {
            return LineFile.Libsvm(window);
        }

        if (options.Property is [string only] && only.Equals(ColumnSet.BareName, StringComparison.OrdinalIgnoreCase) && options.IdProperty is null)
        {
            return LineFile.Plain(window);
        }

        bool isSpaced = IsWordAndNumbers(window);
        var csv = new CsvFile(window, options, work, isSpaced ? ' ' : null);
        return isSpaced || options.Property is not null || options.IdProperty is not null || csv.IsPlainlyTable ? csv.Tables() : LineFile.Plain(window);
    }

    /// <summary>Whether the first line is a word and its vector with spaces between, as GloVe has.</summary>
    private static bool IsWordAndNumbers(TextWindow window)
    {
        window.FindLine(0, out ReadOnlySpan<char> line, out _);
        int space = line.IndexOf(' ');
        return space > 0 && !line[space..].ContainsAny(",;\t[") && !NumberText.IsNumber(line[..space], out _) && VectorText.Length(line[space..]) >= VectorText.PlainLength;
    }
}
