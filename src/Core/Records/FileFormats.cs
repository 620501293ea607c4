using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Csv;
using SignFull.Core.Records.Documents;
using SignFull.Core.Records.Files;
using SignFull.Core.Records.Json;
using SignFull.Core.Records.Npy;
using SignFull.Core.Records.Numbers;
using SignFull.Core.Records.Parquet;
using SignFull.Core.Records.Workbooks;
using SignFull.Core.Records.Zip;

namespace SignFull.Core.Records;

/// <summary>
/// Chooses how to read a file: a binary format by its first bytes, and text by the options,
/// its extension and its first lines. A new format is added here.
/// </summary>
internal static class FileFormats
{
    /// <summary>The container of xls, and of any Office file that has a password.</summary>
    private static ReadOnlySpan<byte> CompoundFileMagic => [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];

    /// <summary>The file's rows, in tables. Calling a table's function does the rest of its parsing, and is safe on any thread.</summary>
    public static IEnumerable<Func<CellTable>> Read(FileTraits file, ReadOptions options, Work work)
    {
        if (options.AsDocument)
        {
            file.Format = FileFormat.Document;
            CellTable document = DocumentFile.Read(file, options, work);
            yield return () => document;
            yield break;
        }

        using var bytes = new FileBytes(file.Path);
        foreach (Func<CellTable> table in Choose(bytes, file.Path, file, options, work))
        {
            yield return table;
        }
    }

    /// <param name="name">The file's own name, or that of its entry in a zip.</param>
    private static IEnumerable<Func<CellTable>> Choose(
        FileBytes bytes, string name, FileTraits file, ReadOptions options, Work work)
    {
        bytes.Fill();
        file.IsPacked |= bytes.IsGzip;
        if (bytes.Piece.StartsWith(NpyHeader.Magic))
        {
            file.Format = FileFormat.Npy;
            return new NpyFile(bytes.Seekable(work), file.Path, work).Tables();
        }

        // A text file may start with these letters too, but its fifth byte is then no header of a page.
        if (bytes.Piece is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', (< 0x20 and not (9 or 10 or 13)), ..])
        {
            file.Format = FileFormat.Parquet;
            return new ParquetFile(bytes.Seekable(work), file, work).Tables();
        }

        if (bytes.Piece.StartsWith(CompoundFileMagic))
        {
            file.Format = FileFormat.Xls;
            return Workbook.Tables(bytes.Seekable(work), null, file, options, work);
        }

        if (bytes.Piece.StartsWith(ZipPackage.Magic))
        {
            return FromZip(bytes.Seekable(work), isNested: name != file.Path, file, options, work);
        }

        return ChooseText(new TextWindow(bytes, file, options.Encoding, work), name, options, work);
    }

    private static IEnumerable<Func<CellTable>> FromZip(
        Stream stream, bool isNested, FileTraits file, ReadOptions options, Work work)
    {
        using var zip = new ZipPackage(stream, file.Path);
        if (zip.Has(XlsxPackage.WorkbookPart))
        {
            file.Format = FileFormat.Xlsx;
            foreach (Func<CellTable> table in Workbook.Tables(stream, zip, file, options, work))
            {
                yield return table;
            }

            yield break;
        }

        string entry = isNested ? throw zip.Nested() : zip.OnlyTable(work);
        file.IsPacked = true;
        using var bytes = new FileBytes(file.Path, zip.Open(entry));
        foreach (Func<CellTable> table in Choose(bytes, entry, file, options, work))
        {
            yield return table;
        }
    }

    private static IEnumerable<Func<CellTable>> ChooseText(
        TextWindow window, string name, ReadOptions options, Work work)
    {
        FileTraits file = window.Traits;
        name = name.ToUpperInvariant();
        string extension = Path.GetExtension(name.EndsWith(".GZ", StringComparison.Ordinal) ? name[..^3] : name);
        ReadOnlySpan<char> start = window.Text.TrimStart();
        bool isJsonLines = extension is ".JSONL" or ".NDJSON";
        bool isToldCsv = options.Delimiter is not null || options.Header is not null
            || options.HeaderRow is not null;
        if (isToldCsv || (extension is ".CSV" or ".TSV" or ".PSV" or ".TAB" && !start.StartsWith("{\"")))
        {
            return new CsvFile(window, options, work, options.Delimiter).Tables();
        }

        if (isJsonLines || extension == ".JSON"
            || (options.JsonPath is not null && start is ['[' or '{', ..])
            || (start is ['[' or '{', ..] && JsonFile.StartsAsJson(start)))
        {
            file.Format = isJsonLines ? FileFormat.JsonLines : FileFormat.Json;
            return new JsonFile(window, options, work)
                .Tables(isJsonLines && start is not ['[', '{' or '\r' or '\n', ..]);
        }

        if (extension is ".LIBSVM" or ".SVM" or ".SVMLIGHT" || LineFile.IsLibsvm(window))
        {
            file.Format = FileFormat.Libsvm;
            return LineFile.Libsvm(window);
        }

        if (options.Property is [string only] && only.Equals(ColumnSet.BareName, StringComparison.OrdinalIgnoreCase) && options.IdProperty is null)
        {
            file.Format = FileFormat.PlainLines;
            return LineFile.Plain(window);
        }

        bool isSpaced = IsWordAndNumbers(window);
        var csv = new CsvFile(window, options, work, isSpaced ? ' ' : null);
        bool isTable = isSpaced || options.Property is not null || options.IdProperty is not null || csv.IsPlainlyTable;
        file.Format = isTable ? FileFormat.Csv : FileFormat.PlainLines;
        return isTable ? csv.Tables() : LineFile.Plain(window);
    }

    /// <summary>Whether the first line is a word and its vector with spaces between, as GloVe has.</summary>
    private static bool IsWordAndNumbers(TextWindow window)
    {
        window.FindLine(0, out ReadOnlySpan<char> line, out _);
        int space = line.IndexOf(' ');
        return space > 0 && !line[space..].ContainsAny(",;\t[") && !NumberText.IsNumber(line[..space], out _) && VectorText.Length(line[space..]) >= VectorText.PlainLength;
    }
}
