using System.IO.Compression;
using System.Text;
using SignFull.Core.Output.Xlsx;

namespace SignFull.Core.Tests.Records;

/// <summary>Makes workbooks that no program would.</summary>
internal static class Sheets
{
    /// <summary>A row of text cells, from column A.</summary>
    public static string Row(int number, params string[] cells)
    {
        static string Cell(string text) => text is null ? "<c/>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        return $"<row r='{number}'>{string.Concat(cells.Select(Cell))}</row>";
    }

    public static byte[] Workbook(string rows, string after = "", string prologue = "")
    {
        using var bytes = (MemoryStream)BlankWorkbook.Open();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            zip.GetEntry("xl/worksheets/sheet1.xml").Delete();
            using Stream sheet = zip.CreateEntry("xl/worksheets/sheet1.xml").Open();
            sheet.Write(Encoding.UTF8.GetBytes(
                $"{prologue}<worksheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'>"
                + $"<sheetData>{rows}</sheetData>{after}</worksheet>"));
        }

        return bytes.ToArray();
    }
}
