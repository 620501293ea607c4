using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Zip;

namespace SignFull.Core.Records.Workbooks;

/// <summary>Opens an xlsx or xls file, and chooses the sheet to read.</summary>
internal sealed class Workbook : IDisposable
{
    public const string Kind = "workbook";

    private readonly string _path;
    private readonly Work _work;
    private readonly XlsxPackage? _package;
    private readonly IExcelDataReader _reader;

    private Workbook(Stream stream, ZipPackage? zip, string path, Work work)
    {
        (_path, _work) = (path, work);
        zip?.CheckSize("Save the sheet as CSV.");
        _package = zip is null ? null : new XlsxPackage(zip);

        // The library checks no CRC. The survey does that for the sheet, and this is the rest of its text.
        if (zip is not null && zip.Has(XlsxPackage.SharedStringsPart))
        {
            using Stream text = zip.Open(XlsxPackage.SharedStringsPart);
            text.CopyTo(Stream.Null);
        }

        // The library asks for Windows-1252 by number. PowerShell registers this provider too.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        stream.Position = 0;
        try
        {
            _reader = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
        }
        catch (InvalidPasswordException)
        {
            throw FormatErrors.Unsupported(path, "is protected by a password. Save a copy that has none.");
        }
        catch (ExcelReaderException e) when (zip is null)
        {
            throw new SignFullException(ErrorId.NotATextFile, Fault.Data,
                $"'{path}' is an Office file, but no workbook that can be read. Save it as xlsx, CSV or text.", e)
            { Target = path };
        }
    }

    /// <param name="stream">Can seek, and is left open.</param>
    /// <param name="zip">The same stream as a zip; null for xls.</param>
    public static IEnumerable<Func<CellTable>> Tables(
        Stream stream, ZipPackage? zip, FileTraits file, ReadOptions options, Work work)
    {
        using Workbook workbook = FormatErrors.Guard(Kind, file.Path, () => new Workbook(stream, zip, file.Path, work));
        if (FormatErrors.Guard(Kind, file.Path, () => workbook.GoToSheet(options)) is not { IsEmpty: false } survey)
        {
            yield break;
        }

        if (workbook._package is { StylesPart: null })
        {
            file.Unwritable.Add("the types of its cells, since it has no styles,");
        }

        var rows = new SheetRows(workbook._reader, survey, file.Path, work);
        foreach (Func<CellTable> table in new SheetTable(rows, file, options, work).Tables())
        {
            yield return table;
        }
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>Leaves the reader before the first row of the sheet.</summary>
    /// <returns>Null if no sheet is named, and none has anything to read.</returns>
    private SheetSurvey? GoToSheet(ReadOptions options)
    {
        List<(string Name, bool IsHidden)> sheets = _package is null
            ? XlsSheets()
            : [.. _package.Sheets.Select(sheet => (sheet.Name, sheet.IsHidden))];
        List<string> names = sheets.ConvertAll(sheet => sheet.Name);
        string parameter = options.IsSecondInput ? "-ReferenceWorksheet" : "-Worksheet";
        if ((options.ReferenceWorksheet ?? options.Worksheet) is { } wanted)
        {
            if (IndexOf(wanted, names) is >= 0 and int index)
            {
                return Survey(names[index]);
            }

            if (!options.IsSecondInput || options.ReferenceWorksheet is not null)
            {
                throw NotFound(wanted, names, parameter);
            }
        }

        List<string> visible = [.. sheets.Where(sheet => !sheet.IsHidden).Select(sheet => sheet.Name)];
        for (int at = 0; at < visible.Count; at++)
        {
            if (Survey(visible[at]) is { IsEmpty: false } survey)
            {
                WarnOfOthers(visible[at], visible[(at + 1)..], parameter);
                return survey;
            }
        }

        return null;
    }

    /// <summary>A sheet that is named 2024 comes before the 2024th.</summary>
    private static int IndexOf(string wanted, List<string> names)
    {
        int named = names.FindIndex(name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        bool isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return named < 0 && isNumber && number <= names.Count ? number - 1 : named;
    }

    private List<(string Name, bool IsHidden)> XlsSheets()
    {
        List<(string, bool)> sheets = [];
        for (bool isSheet = _reader.ResultsCount > 0; isSheet; isSheet = _reader.NextResult())
        {
            sheets.Add((_reader.Name, _reader.VisibleState is "hidden" or "veryhidden"));
        }

        return sheets;
    }

    private SheetSurvey Survey(string sheet)
    {
        Seek(sheet);
        SheetSurvey survey = _package is null ? SheetSurvey.OfXls(_reader) : SheetSurvey.OfXlsx(_package, sheet, _work);
        if (survey.Uncalculated is { } cell)
        {
            _work.Warn($"The sheet '{sheet}' of '{_path}' has formulas that were saved without their values, "
                + $"the first in {cell}. They are read as empty. To fill them in, save the file from a spreadsheet.");
        }

        Seek(sheet);
        return survey;
    }

    private void Seek(string sheet)
    {
        _reader.Reset();
        while (_reader.Name != sheet && _reader.NextResult())
        {
            _work.Token.ThrowIfCancellationRequested();
        }
    }

    private void WarnOfOthers(string chosen, List<string> later, string parameter)
    {
        // Old versions of Excel start every workbook with three sheets.
        if (_package is null)
        {
            later.RemoveAll(sheet =>
            {
                Seek(sheet);
                return _reader.FieldCount == 0;
            });
            Seek(chosen);
        }
        else
        {
            later.RemoveAll(sheet => !_package.HasCells(sheet));
        }

        if (later.Count > 0)
        {
            _work.Warn($"Only the sheet '{chosen}' of '{_path}' is read, and not {ColumnSet.List(later)}. "
                + $"Choose with {parameter}.");
        }
    }

    private SignFullException NotFound(string wanted, List<string> names, string parameter) =>
        new(ErrorId.WorksheetNotFound, Fault.Argument,
            $"'{_path}' has no sheet '{wanted}'. Give {parameter} one of {ColumnSet.List(names, 30)}.")
        { Target = wanted };
}
