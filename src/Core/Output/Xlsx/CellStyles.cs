using System.Xml;
using System.Xml.Linq;
using SignFull.Core.Records.Workbooks;

namespace SignFull.Core.Output.Xlsx;

/// <summary>A workbook's styles, to which one is added for each number format that is used and not there yet.</summary>
internal sealed class CellStyles(XElement root)
{
    private const int FirstCustomFormat = 164;

    private static readonly XNamespace Main = XlsxPackage.Main;

    private readonly Dictionary<NumberFormat, string> _styles = [];

    public XElement Root => root;

    /// <returns>The number of the style, as a cell gives it.</returns>
    public string For(NumberFormat format)
    {
        if (!_styles.TryGetValue(format, out string? style))
        {
            var wanted = new XElement(Main + "xf",
                new XAttribute("numFmtId", format.IsBuiltIn ? format.Id : IdOf(format.Code)),
                new XAttribute("fontId", 0),
                new XAttribute("fillId", 0),
                new XAttribute("borderId", 0),
                new XAttribute("xfId", 0),
                new XAttribute("applyNumberFormat", 1));
            XElement all = root.Element(Main + "cellXfs") ?? throw new XmlException("It has no cell styles.");
            XElement found =
                all.Elements().FirstOrDefault(other => XNode.DeepEquals(other, wanted)) ?? Append(all, wanted);
            _styles[format] = style = XmlConvert.ToString(found.ElementsBeforeSelf().Count());
        }

        return style;
    }

    private static XElement Append(XElement list, XElement item)
    {
        list.Add(item);
        list.SetAttributeValue("count", list.Elements().Count());
        return item;
    }

    private int IdOf(string code)
    {
        if (root.Element(Main + "numFmts") is not { } formats)
        {
            root.AddFirst(formats = new XElement(Main + "numFmts"));
        }

        // Conditional formats have numbers too, further down.
        int last = root.Descendants(Main + "numFmt").Max(format => (int?)format.Attribute("numFmtId")) ?? 0;
        var id = new XAttribute("numFmtId", Math.Max(last + 1, FirstCustomFormat));
        XElement found = formats.Elements().FirstOrDefault(format => format.Attribute("formatCode")?.Value == code)
            ?? Append(formats, new(Main + "numFmt", id, new XAttribute("formatCode", code)));
        return (int)found.Attribute("numFmtId")!;
    }
}
