using System.Xml;
using System.Xml.Linq;
using SignFull.Core.Records.Zip;

namespace SignFull.Core.Records.Workbooks;

/// <summary>Finds the parts of an xlsx file, which is a zip of XML files that name each other.</summary>
internal sealed class XlsxPackage
{
    public const string WorkbookPart = "xl/workbook.xml";
    public const string SharedStringsPart = "xl/sharedStrings.xml";

    public static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    public static readonly XNamespace Relationships =
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public XlsxPackage(ZipPackage zip)
    {
        Zip = zip;
        XElement workbook = Load(WorkbookPart);
        if (workbook.Name.Namespace != Main)
        {
            throw FormatErrors.Unsupported(zip.Path, "is in Strict Open XML. Save it as an ordinary Excel workbook.");
        }

        XElement[] links = [.. Load("xl/_rels/workbook.xml.rels").Elements()];
        StylesPart = links.Where(link => Attribute(link, "Type").EndsWith("/styles", StringComparison.Ordinal))
            .Select(PartOf).FirstOrDefault();
        CountsFrom1904 = workbook.Element(Main + "workbookPr")?.Attribute("date1904")?.Value is "1" or "true";
        Sheets =
        [
            .. from sheet in workbook.Elements(Main + "sheets").Elements()
               join link in links on Attribute(sheet, Relationships + "id") equals Attribute(link, "Id")
               select (Attribute(sheet, "name"), PartOf(link), Attribute(sheet, "state") is "hidden" or "veryHidden"),
        ];
    }

    public ZipPackage Zip { get; }

    /// <summary>In the order of their tabs, charts too.</summary>
    public IReadOnlyList<(string Name, string Part, bool IsHidden)> Sheets { get; }

    public string? StylesPart { get; }

    public bool CountsFrom1904 { get; }

    public string PartOf(string sheet) => Sheets.First(other => other.Name == sheet).Part;

    public bool HasCells(string sheet)
    {
        using XmlReader xml = Read(PartOf(sheet));
        return xml.ReadToFollowing("c", Main.NamespaceName);
    }

    /// <summary>A document type is refused, as by any reader made this way, so entities cannot expand.</summary>
    public XmlReader Read(string part) => XmlReader.Create(Zip.Open(part), new() { CloseInput = true });

    public XElement Load(string part)
    {
        using XmlReader reader = Read(part);
        return XElement.Load(reader);
    }

    private static string Attribute(XElement element, XName name) => element.Attribute(name)?.Value ?? "";

    private static string PartOf(XElement link) =>
        Attribute(link, "Target") is ['/', .. string full] ? full : "xl/" + Attribute(link, "Target");
}
