using System.Xml;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Workbooks;
using SignFull.Core.Records.Zip;

namespace SignFull.Core.Output;

/// <summary>
/// Refuses to write a table where more than the rows of a table would be lost, and warns of what is left behind.
/// </summary>
internal static class Replacement
{
    public static void Check(TablePlan plan, Work work)
    {
        if (plan.Replaced is { } input)
        {
            CheckRewrite(plan, input);
        }
        else if (plan.Request is { Format: FileFormat.Xlsx, Force: false }
            && SheetsWithCells(plan.Path) is [_, _, ..] sheets)
        {
            string reason = $"it is not the input, and its sheets {ColumnSet.List(sheets)} would all be lost";
            throw Refused(plan.Path, reason, ", or add -Force");
        }

        if (plan.Inputs.FirstOrDefault(other => other != plan.Replaced && TitleOf(other) is not null) is { } titled)
        {
            work.Warn($"What stands above the table in '{titled.Path}' ({RowFault.Quote(TitleOf(titled))}) "
                + $"is not copied to '{plan.Path}'.");
        }
    }

    /// <summary>Rows that another program added since the file was read would be lost.</summary>
    public static void CheckUnchanged(FileTraits input)
    {
        if (FileTraits.StampOf(input.Path) != input.Stamp)
        {
            throw Refused(input.Path, "it has changed since it was read", ", or run the command again");
        }
    }

    private static void CheckRewrite(TablePlan plan, FileTraits input)
    {
        bool isLines =
            input.Format == FileFormat.PlainLines && plan.Request.Format == FileFormat.Csv && !plan.HasHeader;
        if (input.IsPacked || (input.Format != plan.Request.Format && !isLines))
        {
            throw Refused(plan.Path, "it would come back in another format than it has");
        }

        if (input is { Format: FileFormat.Xlsx, Sheet: null })
        {
            throw Refused(plan.Path, "the sheet that was read has no table to rewrite");
        }

        if (input.Unwritable.Count > 0)
        {
            throw Refused(plan.Path, $"{string.Join(" and ", input.Unwritable)} would be lost");
        }
    }

    private static SignFullException Refused(string path, string reason, string otherRemedy = "") =>
        new(ErrorId.CannotRewrite, Fault.Operation,
            $"'{path}' is left as it is, because {reason}. Write to another file{otherRemedy}.")
        { Target = path };

    /// <summary>The first line above the table that says something to a person.</summary>
    private static string? TitleOf(FileTraits input) =>
        input.Title.Split('\r', '\n').FirstOrDefault(line => line.Any(char.IsLetterOrDigit) && !IsForPrograms(line));

    private static bool IsForPrograms(string line) =>
        line.TrimStart('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
        || line.TrimStart('"').StartsWith("#TYPE ", StringComparison.Ordinal);

    private static string[] SheetsWithCells(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var zip = new ZipPackage(file, path);
            var package = new XlsxPackage(zip);
            return [.. package.Sheets.Select(sheet => sheet.Name).Where(package.HasCells)];
        }
        catch (Exception e) when (e is SignFullException or XmlException || e.IsFileFault())
        {
            // There is no file, or it is no workbook.
            return [];
        }
    }
}
