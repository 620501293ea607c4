using System.IO.Compression;
using SignFull.Core.Records.Workbooks;

namespace SignFull.Core.Output.Xlsx;

/// <summary>A workbook of one empty sheet. A new file is this one rewritten, so there is one way to write.</summary>
internal static class BlankWorkbook
{
    public const string SheetName = "Sheet1";

    /// <summary>The style of bold text.</summary>
    public const string HeaderStyle = "1";

    private const string Package = "http://schemas.openxmlformats.org/package/2006";
    private const string Types = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    private static readonly string Main = XlsxPackage.Main.NamespaceName;
    private static readonly string Links = XlsxPackage.Relationships.NamespaceName;

    private static readonly (string Name, string Xml)[] Parts =
    [
        ("[Content_Types].xml", $"""
            <Types xmlns="{Package}/content-types">
              <Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
              <Default Extension="xml" ContentType="application/xml"/>
              <Override PartName="/xl/workbook.xml" ContentType="{Types}.sheet.main+xml"/>
              <Override PartName="/xl/worksheets/sheet1.xml" ContentType="{Types}.worksheet+xml"/>
              <Override PartName="/xl/styles.xml" ContentType="{Types}.styles+xml"/>
            </Types>
            """),
        ("_rels/.rels", $"""
            <Relationships xmlns="{Package}/relationships">
              <Relationship Id="rId1" Type="{Links}/officeDocument" Target="xl/workbook.xml"/>
            </Relationships>
            """),
        ("xl/_rels/workbook.xml.rels", $"""
            <Relationships xmlns="{Package}/relationships">
              <Relationship Id="rId1" Type="{Links}/worksheet" Target="worksheets/sheet1.xml"/>
              <Relationship Id="rId2" Type="{Links}/styles" Target="styles.xml"/>
            </Relationships>
            """),
        (XlsxPackage.WorkbookPart, $"""
            <workbook xmlns="{Main}" xmlns:r="{Links}">
              <sheets><sheet name="{SheetName}" sheetId="1" r:id="rId1"/></sheets>
            </workbook>
            """),

        // A date in a column of the usual width shows as ####.
        ("xl/worksheets/sheet1.xml", $"""
            <worksheet xmlns="{Main}"><sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData/></worksheet>
            """),
        ("xl/styles.xml", $"""
            <styleSheet xmlns="{Main}">
              <fonts count="2">
                <font><sz val="11"/><name val="Calibri"/></font>
                <font><b/><sz val="11"/><name val="Calibri"/></font>
              </fonts>
              <fills count="2">
                <fill><patternFill patternType="none"/></fill>
                <fill><patternFill patternType="gray125"/></fill>
              </fills>
              <borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
              <cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
              <cellXfs count="2">
                <xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
                <xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>
              </cellXfs>
              <cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
            </styleSheet>
            """),
    ];

    public static Stream Open()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, string xml) in Parts)
            {
                using var part = new StreamWriter(zip.CreateEntry(name, CompressionLevel.NoCompression).Open());
                part.Write("""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>""" + xml);
            }
        }

        return bytes;
    }
}
