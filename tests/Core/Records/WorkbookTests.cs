using SignFull.Core.Common;
using SignFull.Core.Records;
using static SignFull.Core.Tests.Records.Sheets;

namespace SignFull.Core.Tests.Records;

public class WorkbookTests
{
    [Theory]
    [InlineData("openpyxl.xlsx", null)]
    [InlineData("libreoffice.xlsx", "#N/A")]
    [InlineData("libreoffice.xls", null)]
    public void ReadsTheValuesThatAPersonSees(string name, string? error)
    {
        Reading reading = OtherPrograms.Read(name);
        RowBatch batch = Assert.Single(reading.Batches);
        Assert.Equal(
            ["Id", "Name", "Region", "Zip", "Joined", "Calls at", "Balance", "Active", "Note"], batch.SourceColumns);
        object[][] expected =
        [
            [1L, "Ann Lee", "North", "00701", new DateTime(2024, 2, 1), new TimeOnly(9, 30), 1234.5, true, "=1+1"],
            [2L, "Ann  Lee", "North", "00701", new DateTime(2024, 2, 1, 13, 5, 0), null, 10L, false, error],
            [3L, "Zoë Müller", "South", "00950", new DateTime(1999, 12, 31), new TimeOnly(17, 0), -0.25, null,
                " two\nlines "],
        ];
        Assert.Equal(expected, reading.Values);
        Assert.Collection(reading.Warnings,
            warning => Assert.Contains("and not 'Orders'.", warning, StringComparison.Ordinal),
            warning => Assert.Contains("Customer export", warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("openpyxl.xlsx", "orders")]
    [InlineData("openpyxl.xlsx", "3")]
    [InlineData("libreoffice.xls", "Orders")]
    public void ChoosesASheetByNameOrNumber(string name, string sheet)
    {
        Reading reading = OtherPrograms.Read(name, new() { Worksheet = sheet });
        Assert.Equal(["A1", "A2", "A3"], reading.Ids);
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("Invoices")]
    [InlineData("0")]
    [InlineData("5")]
    public void ListsTheSheetsIfOneIsNotThere(string sheet)
    {
        var error = Reading.Refused(
            ErrorId.WorksheetNotFound, () => OtherPrograms.Read("openpyxl.xlsx", new() { Worksheet = sheet }));
        Assert.Contains("'Customers', 'Orders'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AnEmptySheetHasNoRows() =>
        Assert.Empty(OtherPrograms.Read("openpyxl.xlsx", new() { Worksheet = "Empty" }).Batches);

    [Fact]
    public void WarnsOfFormulasThatHaveNoValue() =>
        Assert.Contains(OtherPrograms.Read("openpyxl-formulas.xlsx").Warnings,
            warning => warning.Contains("the first in H4", StringComparison.Ordinal));

    [Fact]
    public void HeaderRowCountsAsTheSheetDoes()
    {
        byte[] file = Workbook(Row(1, "Made", "today") + Row(90, "Name", "City") + Row(91, "Ann", "Oslo"));
        Assert.Equal(["Ann|Oslo"], Reading.Of(file, ".xlsx", new() { HeaderRow = 90 }).Texts);
        Reading.Refused(ErrorId.ValueOutOfRange, () => Reading.Of(file, ".xlsx", new() { HeaderRow = 92 }));
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.Of(file, ".xlsx", new() { Header = ["One"] }));
    }

    [Fact]
    public void AHeaderOfTwoTiersGivesItsLowerNames()
    {
        string rows =
            Row(1, "Name", "Address", null) + Row(2, null, "Street", "City") + Row(3, "Ann", "Mill Lane", "Oslo");
        const string Merged = "<mergeCells><mergeCell ref='A1:A2'/><mergeCell ref='B1:C1'/></mergeCells>";
        var reading = Reading.Of(Workbook(rows, Merged), ".xlsx");
        Assert.Equal(["Name", "Street", "City"], reading.Layout.Columns);
        Assert.Equal(["Ann|Mill Lane|Oslo"], reading.Texts);
    }

    [Fact]
    public void RowsRunOnAcrossTables()
    {
        string[] ids = [.. Enumerable.Range(2, 9000).Select(number => $"r{number}")];
        byte[] file = Workbook(Row(1, "Id", "Name") + string.Concat(ids.Select((id, at) => Row(at + 2, id, "Ann"))));
        Assert.Equal(ids, Reading.Of(file, ".xlsx").Ids);
    }

    [Fact]
    public void IsReadInsideAZipAndUnderAnotherName()
    {
        byte[] file = OtherPrograms.Bytes("openpyxl.xlsx");
        Assert.Equal(["1", "2", "3"], Reading.Of(ZipTests.Zip(("book.xlsx", file)), ".zip").Ids);
        Assert.Equal(["1", "2", "3"], Reading.Of(file, ".csv").Ids);
    }

    [Theory]
    [InlineData("openpyxl.xlsx")]
    [InlineData("libreoffice.xls")]
    public void RefusesAFileThatIsCutShort(string name) =>
        Assert.Throws<SignFullException>(() => Reading.Of(OtherPrograms.Bytes(name)[..4000], ".xlsx"));

    [Fact]
    public void RefusesWhatWouldGrowWithoutEnd()
    {
        string corner = Row(1, "Name") + "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>";
        Reading.Refused(ErrorId.LimitExceeded, () => Reading.Of(Workbook(corner), ".xlsx"));
        string padding = new(' ', (int)UnpackLimits.SmallBytes);
        Reading.Refused(ErrorId.LimitExceeded, () => Reading.Of(Workbook(Row(1, "Name") + padding), ".xlsx"));
        Reading.Refused(ErrorId.FileReadFailed,
            () => Reading.Of(Workbook(Row(1, "&a;"), prologue: "<!DOCTYPE worksheet [<!ENTITY a 'b'>]>"), ".xlsx"));
    }
}
