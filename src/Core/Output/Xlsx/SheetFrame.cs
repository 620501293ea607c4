using System.Xml;
using System.Xml.Linq;
using SignFull.Core.Records.Workbooks;

namespace SignFull.Core.Output.Xlsx;

/// <summary>Copies all of a sheet but its table: column widths, title rows, print settings and the like.</summary>
/// <param name="start">The table's first cell.</param>
internal sealed class SheetFrame(XmlReader old, XmlWriter xml, CellAddress start)
{
    private static readonly XNamespace Main = XlsxPackage.Main;

    /// <summary>Copies up to the table, and passes over it.</summary>
    /// <returns>The style of each cell in its first row.</returns>
    public List<string?> CopyTop()
    {
        old.MoveToContent();
        xml.WriteStartDocument(standalone: true);
        xml.WriteStartElement(old.Prefix, old.LocalName, old.NamespaceURI);
        xml.WriteAttributes(old, defattr: false);
        old.Read();
        while (old.MoveToContent() == XmlNodeType.Element && old.LocalName != "sheetData")
        {
            CopyIf(old.LocalName != "dimension");
        }

        xml.WriteStartElement("sheetData", Main.NamespaceName);
        List<string?> styles = [];
        if (!old.IsEmptyElement)
        {
            old.Read();
            for (int row = 0; old.MoveToContent() == XmlNodeType.Element; row++)
            {
                row = old.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) - 1 : row;
                if (row == start.Row)
                {
                    styles = StylesOf((XElement)XNode.ReadFrom(old));
                }
                else
                {
                    CopyIf(row < start.Row);
                }
            }
        }

        old.Read();
        return styles;
    }

    /// <summary>Copies what follows the table, but for what named its old rows.</summary>
    /// <param name="end">The table's last cell.</param>
    public void CopyBottom(CellAddress end)
    {
        xml.WriteEndElement();
        while (old.MoveToContent() == XmlNodeType.Element)
        {
            switch (old.LocalName)
            {
                case "mergeCells":
                    CopyMergesInTitle((XElement)XNode.ReadFrom(old));
                    break;
                case "autoFilter":
                    old.Skip();
                    new XElement(Main + "autoFilter", new XAttribute("ref", $"{start}:{end}")).WriteTo(xml);
                    break;
                default:
                    CopyIf(old.LocalName is not ("sortState" or "rowBreaks" or "ignoredErrors"));
                    break;
            }
        }

        xml.WriteEndDocument();
    }

    private void CopyIf(bool isKept)
    {
        if (isKept)
        {
            xml.WriteNode(old, defattr: false);
        }
        else
        {
            old.Skip();
        }
    }

    private List<string?> StylesOf(XElement row) =>
    [
        .. row.Elements(Main + "c")
            .Where(cell => cell.Attribute("r") is not { } address
                || CellAddress.Parse(address.Value).Column >= start.Column)
            .Select(cell => cell.Attribute("s")?.Value),
    ];

    private void CopyMergesInTitle(XElement merges)
    {
        static int LastRow(XElement merge) => CellAddress.Parse(((string)merge.Attribute("ref")!).Split(':')[^1]).Row;
        XElement[] kept = [.. merges.Elements().Where(merge => LastRow(merge) < start.Row)];
        if (kept.Length > 0)
        {
            new XElement(merges.Name, kept).WriteTo(xml);
        }
    }
}
