using System.Xml;
using ExcelDataReader;
using SignFull.Core.Common;

namespace SignFull.Core.Records.Workbooks;

/// <summary>What must be known of a sheet before its rows are read, and what ExcelDataReader does not tell.</summary>
internal sealed class SheetSurvey
{
    /// <summary>The extent of the cells that hold something. Formatting often reaches much further.</summary>
    public int FirstColumn { get; private set; } = int.MaxValue;

    public int ColumnCount => IsEmpty ? 0 : LastColumn + 1 - FirstColumn;

    public int LastColumn { get; private set; } = -1;

    public int LastRow { get; private set; } = -1;

    public bool IsEmpty => LastRow < 0;

    /// <summary>Cells such as #N/A, which the library reads as empty.</summary>
    public Dictionary<CellAddress, string> Errors { get; } = [];

    /// <summary>
    /// The first formula that was saved with no value, as programs other than spreadsheets save them.
    /// </summary>
    public CellAddress? Uncalculated { get; private set; }

    /// <summary>What is tied to cells, and would be lost or misplaced if the rows were written anew.</summary>
    public SortedSet<string> Attachments { get; } = new(StringComparer.Ordinal);

    /// <summary>Reads the reader's current sheet to its end.</summary>
    public static SheetSurvey OfXls(IExcelDataReader reader)
    {
        var survey = new SheetSurvey();
        for (int row = 0; reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                if (reader.GetValue(column) is not (null or ""))
                {
                    survey.Include(new(row, column));
                }
            }
        }

        return survey;
    }

    public static SheetSurvey OfXlsx(XlsxPackage package, string sheet, Work work)
    {
        var survey = new SheetSurvey();
        using XmlReader xml = package.Read(package.PartOf(sheet));
        var at = new CellAddress(-1, -1);
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : null)
            {
                case "row" when xml.Depth == 2:
                    at = new(xml.GetAttribute("r") is { } row ? XmlConvert.ToInt32(row) - 1 : at.Row + 1, -1);
                    work.Progress("Opening the workbook", at.Row);
                    break;
                case "c" when xml.Depth == 3:
                    string? address = xml.GetAttribute("r");
                    at = new(at.Row, address is [>= 'A', ..] ? CellAddress.Parse(address).Column : at.Column + 1);
                    survey.ReadCell(xml, at);
                    break;
                case "hyperlink":
                    survey.Attachments.Add("links");
                    break;
                case "legacyDrawing":
                    survey.Attachments.Add("comments");
                    break;
                case "tablePart":
                    survey.Attachments.Add("table definitions");
                    break;
            }
        }

        return survey;
    }

    /// <summary>Leaves the reader on the cell's last node.</summary>
    private void ReadCell(XmlReader xml, CellAddress at)
    {
        if (xml.IsEmptyElement)
        {
            return;
        }

        string? type = xml.GetAttribute("t");
        bool hasFormula = false, hasValue = false, isInFormula = false;
        for (int depth = xml.Depth; xml.Read() && xml.Depth > depth;)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                isInFormula = xml.LocalName == "f";
                hasFormula |= isInFormula;
            }
            else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && !isInFormula)
            {
                hasValue = true;
                if (type == "e")
                {
                    Errors[at] = string.Intern(xml.Value);
                }
            }
        }

        if (hasFormula)
        {
            Attachments.Add("formulas");

            // A formula whose value is the empty text says so by its type.
            Uncalculated ??= hasValue || type == "str" ? null : at;
        }

        if (hasValue)
        {
            Include(at);
        }
    }

    private void Include(CellAddress at)
    {
        (FirstColumn, LastColumn) = (Math.Min(FirstColumn, at.Column), Math.Max(LastColumn, at.Column));
        LastRow = Math.Max(LastRow, at.Row);
    }
}
