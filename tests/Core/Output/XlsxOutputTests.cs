using System.IO.Compression;
using SignFull.Core.Common;
using SignFull.Core.Tests.Records;

namespace SignFull.Core.Tests.Output;

public sealed class XlsxOutputTests : IDisposable
{
    private readonly Desk _desk = new();

    [Fact]
    public void TextStaysTextAndOtherValuesKeepTheirTypes()
    {
        object[] row =
            ["=1+1", "00701", "TRUE", 42L, -0.25, true, new DateTime(2024, 2, 1), new DateTime(2024, 2, 1, 13, 5, 7),
                new TimeOnly(9, 30), TimeSpan.FromHours(30)];
        Assert.Equal(row, RoundTrip(row));
        Assert.DoesNotContain("<f>", Part("t.xlsx", "xl/worksheets/sheet1.xml"), StringComparison.Ordinal);
    }

    [Fact]
    public void WhatASpreadsheetWouldChangeIsText() => Assert.Equal(
        ["1234567890123456789", "0.1234567890123456789", "NaN", "1899-01-01", "[1,2]"],
        RoundTrip([1234567890123456789L, 0.1234567890123456789m, double.NaN, new DateOnly(1899, 1, 1),
            new object[] { 1, 2 }]));

    [Fact]
    public void RefusesACellThatIsTooLong()
    {
        Assert.Equal(
            ErrorId.LimitExceeded, Assert.Throws<SignFullException>(() => RoundTrip([new string('a', 32_768)])).Id);
        Assert.Empty(_desk.Names);
    }

    [Fact]
    public void AWorkbookThatIsRewrittenKeepsItsOtherSheetsTitleAndFormats()
    {
        _desk.Put("old.xlsx", OtherPrograms.Bytes("openpyxl.xlsx"));
        _desk.Put("new.xlsx", OtherPrograms.Bytes("openpyxl.xlsx"));
        _desk.Copy(["new.xlsx"], "new.xlsx", dropped: "1");
        Reading before = _desk.Read("old.xlsx"), after = _desk.Read("new.xlsx");
        Assert.Equal(before.Values[1..], after.Values);
        Assert.Contains(after.Warnings, warning => warning.Contains("Customer export", StringComparison.Ordinal));
        foreach (string sheet in (string[])["sheet1", "sheet3", "sheet4"])
        {
            Assert.Equal(
                Part("old.xlsx", $"xl/worksheets/{sheet}.xml"), Part("new.xlsx", $"xl/worksheets/{sheet}.xml"));
        }

        string xml = Part("new.xlsx", "xl/worksheets/sheet2.xml");
        Assert.All(["\"B1:E1\"", "\"B3:J5\"", "width=\"30\""],
            kept => Assert.Contains(kept, xml, StringComparison.Ordinal));
        Assert.DoesNotContain("D4:D5", xml, StringComparison.Ordinal);
    }

    [Fact]
    public void AnEmptySheetIsNotWrittenOverAnother()
    {
        _desk.Put("a.xlsx", OtherPrograms.Bytes("openpyxl.xlsx"));
        var error = Assert.Throws<SignFullException>(
            () => _desk.Copy(["a.xlsx"], "a.xlsx", options: new() { Worksheet = "Empty" }));
        Assert.Equal(ErrorId.CannotRewrite, error.Id);
    }

    [Fact]
    public void RewritingAgainAddsNoStyles()
    {
        _desk.Put("a.xlsx", OtherPrograms.Bytes("openpyxl.xlsx"));
        _desk.Copy(["a.xlsx"], "a.xlsx");
        string once = Part("a.xlsx", "xl/styles.xml");
        _desk.Copy(["a.xlsx"], "a.xlsx");
        Assert.Equal(once, Part("a.xlsx", "xl/styles.xml"));
    }

    [Fact]
    public void ANewWorkbookTakesOverNumberFormats()
    {
        _desk.Put("a.xls", OtherPrograms.Bytes("libreoffice.xls"));
        _desk.Copy(["a.xls"], "b.xlsx");
        Assert.Equal(_desk.Read("a.xls").Values, _desk.Read("b.xlsx").Values);
        Assert.Contains("EUR", Part("b.xlsx", "xl/styles.xml"), StringComparison.Ordinal);
    }

    [Fact]
    public void AnotherWorkbookOfSeveralSheetsIsReplacedOnlyByForce()
    {
        string path = _desk.Put("t.xlsx", OtherPrograms.Bytes("openpyxl.xlsx"));
        Assert.Equal(ErrorId.CannotRewrite, Assert.Throws<SignFullException>(() => RoundTrip(["a"])).Id);
        _desk.Write(new(path) { Force = true }, ["name"], ["Ann"]);
        Assert.Equal(["Ann"], _desk.Read("t.xlsx").Texts);
    }

    public void Dispose() => _desk.Dispose();

    private object[] RoundTrip(object[] row)
    {
        _desk.Write(new(_desk["t.xlsx"]), ["id", .. row.Select((_, column) => $"c{column}")], ["a", .. row]);
        return Assert.Single(_desk.Read("t.xlsx").Values)[1..];
    }

    private string Part(string file, string name)
    {
        using ZipArchive zip = ZipFile.OpenRead(_desk[file]);
        using var text = new StreamReader(zip.GetEntry(name).Open());
        return text.ReadToEnd();
    }
}
