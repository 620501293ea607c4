using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Workbooks;
using SignFull.Core.Records.Zip;

namespace SignFull.Core.Output.Xlsx;

/// <summary>
/// Copies a workbook part by part, with a new table in one sheet. The libraries that can change a workbook
/// load it whole and save only what they understand, whereas the other sheets here keep every byte.
/// </summary>
internal sealed class XlsxWriter : ITableWriter
{
    private readonly Stack<IDisposable> _open = [];
    private readonly TablePlan _plan;
    private readonly Work _work;
    private readonly ZipArchive _zip;
    private readonly XlsxPackage _old;
    private readonly string _sheetPart;
    private readonly CellAddress _start;
    private readonly CellStyles _styles;
    private readonly XmlWriter _xml;
    private readonly SheetFrame _frame;
    private readonly SheetCells _cells;

    public XlsxWriter(Stream stream, TablePlan plan, Work work)
    {
        (_plan, _work) = (plan, work);
        SheetTraits? sheet = plan.Replaced?.Sheet;
        try
        {
            Stream model = Keep(plan.Replaced is null
                ? BlankWorkbook.Open()
                : new FileStream(plan.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            _old = new XlsxPackage(Keep(new ZipPackage(model, plan.Path)));
            _sheetPart = sheet is null ? _old.Sheets[0].Part : _old.PartOf(sheet.Name);
            _start = sheet?.Start ?? default;
            _styles = new CellStyles(_old.Load(_old.StylesPart!));
            _zip = Keep(new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true));
            _xml = Keep(CreatePart(_sheetPart));
            _frame = new SheetFrame(Keep(_old.Read(_sheetPart)), _xml, _start);
            List<string?> styles = _frame.CopyTop();
            _cells = new SheetCells(_xml, plan, _start, _styles, _old.CountsFrom1904);
            if (plan.HasHeader)
            {
                bool hadHeader = plan.Replaced?.HeaderCells is not null && styles.Count > 0;
                styles = plan.Replaced is null ? [BlankWorkbook.HeaderStyle] : hadHeader ? styles : [null];
                _cells.WriteRow(plan.Names, styles);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Write(ReadOnlySpan<object?> cells) => _cells.WriteRow(cells);

    public void Finish()
    {
        int lastRow = Math.Max(_start.Row, _cells.NextRow - 1);
        _frame.CopyBottom(new(lastRow, _start.Column + Math.Max(0, _plan.Columns.Count - 1)));
        _xml.Dispose();
        foreach (string part in _old.Zip.Names.Where(name => !IsPart(name, _sheetPart)))
        {
            _work.Token.ThrowIfCancellationRequested();
            XElement? changed = IsPart(part, _old.StylesPart) ? _styles.Root
                : IsPart(part, XlsxPackage.WorkbookPart) ? Recalculating(_old.Load(part))
                : null;
            if (changed is null)
            {
                using Stream source = _old.Zip.Open(part), copy = _zip.CreateEntry(part).Open();
                source.CopyTo(copy);
            }
            else
            {
                using XmlWriter xml = CreatePart(part);
                changed.Save(xml);
            }
        }

        // This ends the zip, and lets go of the old file, which Windows will not replace while it is open.
        Dispose();
    }

    public void Dispose()
    {
        while (_open.TryPop(out IDisposable? last))
        {
            last.Dispose();
        }
    }

    private static bool IsPart(string name, string? part) => name.Equals(part, StringComparison.OrdinalIgnoreCase);

    /// <summary>Formulas on other sheets hold values that were worked out from the old rows.</summary>
    private XElement Recalculating(XElement workbook)
    {
        if (_old.Sheets.Count > 1)
        {
            if (workbook.Element(XlsxPackage.Main + "calcPr") is not { } settings)
            {
                XElement before = workbook.Elements().Last(element =>
                    element.Name.LocalName is "sheets" or "functionGroups" or "externalReferences" or "definedNames");
                before.AddAfterSelf(settings = new XElement(XlsxPackage.Main + "calcPr"));
            }

            settings.SetAttributeValue("fullCalcOnLoad", 1);
        }

        return workbook;
    }

    private XmlWriter CreatePart(string name) => XmlWriter.Create(
        new BufferedStream(_zip.CreateEntry(name).Open(), 1 << 16),
        new() { Encoding = new UTF8Encoding(false), CloseOutput = true, NewLineHandling = NewLineHandling.Entitize });

    private T Keep<T>(T resource)
        where T : IDisposable
    {
        _open.Push(resource);
        return resource;
    }
}
