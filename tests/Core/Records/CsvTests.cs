using System.Text;
using CsCheck;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

public class CsvTests
{
    private static readonly ReadOptions AsText = new() { As = RowKind.Text };

    [Theory]
    [InlineData("Name,City\nAnn Lee,Oslo\nBob,Rome")]
    [InlineData("Name;City\r\nAnn Lee;Oslo\r\nBob;Rome\r\n")]
    [InlineData("Name\tCity\rAnn Lee\tOslo\rBob\tRome\r")]
    [InlineData("Name|City|\nAnn Lee|Oslo|\nBob|Rome|\n")]
    [InlineData("Name,City\nAnn Lee,Oslo,\nBob,Rome,\n")]
    [InlineData("Name,City,\nAnn Lee,Oslo\nBob,Rome\n")]
    [InlineData("sep=:\nName:City\nAnn Lee:Oslo\nBob:Rome\n")]
    [InlineData("\"sep=;\"\nName;City\nAnn Lee;Oslo\nBob;Rome\n")]
    [InlineData("#TYPE Selected.Person\n\"Name\",\"City\"\n\"Ann Lee\",\"Oslo\"\n\"Bob\",\"Rome\"\n")]
    [InlineData("Customer list\nName,City\nAnn Lee,Oslo\nBob,Rome\n")]
    [InlineData("Customers,\n,\nName,City\nAnn Lee,Oslo\nBob,Rome\n")]
    [InlineData("Customers, east, west\n\nName;City\nAnn Lee;Oslo\nBob;Rome\n")]
    [InlineData("\n\nName,City\n\nAnn Lee,Oslo\r\n  \n\rBob,Rome\n\n\u001A")]
    [InlineData(" Name , City\n  \"Ann Lee\" , Oslo \nBob, \"Rome\"  \n")]
    [InlineData("Name,City\n----,----\nAnn Lee,Oslo\nBob,Rome\n\n(2 rows affected)\n")]
    [InlineData(",Name,City\n0,Ann Lee,Oslo\n1,Bob,Rome\n")]
    [InlineData("Id,Name,City\n1,Ann Lee,Oslo\n,,\n2,Bob,Rome\n,,\n")]
    public void ReadsAsItsCleanTwin(string text)
    {
        var read = Reading.Of(text);
        Assert.Equal(["Name", "City"], read.Layout.Columns);
        Assert.Equal(["Ann Lee|Oslo", "Bob|Rome"], read.Texts);
        Assert.Equal(["1", "2"], read.Ids);
        Assert.Empty(read.Errors);
    }

    [Fact]
    public void AnyCellsSurviveAnyDialect()
    {
        var cell = Gen.OneOf("a", "é", "7", " ", "\"", ",", ";", "|", "\t", "\n", "\r", "\r\n", "😀", "#").Array[0, 5].Select(string.Concat);
        var files = Gen.Select(cell.Array[3].Array[1, 8], Gen.Char[",;|\t"], Gen.OneOf("\n", "\r\n", "\r"), Gen.OneOf("", " "), Gen.Bool);
        foreach ((string[][] cells, char delimiter, string end, string pad, bool quoteAll) in files.Take(300))
        {
            string[][] rows = [["Id", "A", "B", "C"], .. cells.Select((row, i) => row.Prepend($"r{i}").ToArray())];
            string Write(string value) => pad + (quoteAll || value != value.Trim(' ') || value.AsSpan().ContainsAny('"', '\r', '\n') || value.Contains(delimiter) ? $"\"{value.Replace("\"", "\"\"")}\"" : value) + pad;
            var read = Reading.Of(string.Join(end, rows.Select(row => string.Join(delimiter, row.Select(Write)))), options: AsText);
            Assert.Equal(rows[1..], read.Cells);
            Assert.Empty(read.Errors);
        }
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void RowsAndLinesHoldAcrossBuffersAndThreads(string end)
    {
        string[] cells = [.. Gen.OneOf("é", "\"", "😀", "word ", ",", end).Array[0, 12].Select(string.Concat).Take(20_000)];
        string text = $"Id,A{end}" + string.Concat(cells.Select((cell, i) => $"{i},\"{cell.Replace("\"", "\"\"")}\"{end}"));
        foreach (int threads in new[] { 1, 4 })
        {
            var read = Reading.Of(Encoding.UTF8.GetBytes(text + "short"), threads: threads);
            Assert.Equal([.. cells, ""], read.Texts);
            Assert.Contains($"line {text.Split(end).Length} of", Assert.Single(read.Errors).Message);
        }
    }

    [Fact]
    public void NoiseNeverLosesALineUnreported()
    {
        foreach (string[] lines in Gen.String[Gen.Char["ab,,\"\" "], 0, 8].Array[1, 6].Take(400))
        {
            var read = Reading.Of("Id,A,B\n" + string.Join('\n', lines.Select((line, i) => $"<{i}>,{line}")), options: AsText with { Delimiter = ',' });
            string all = string.Concat(read.Cells.SelectMany(row => row));
            Assert.All(lines, (_, i) => Assert.Contains($"<{i}>", all));
        }
    }

    [Fact]
    public void AQuoteInsideAFieldIsACharacter()
    {
        var read = Reading.Of("Id,A,B\n1,5\" disk,x\n2,\"Big\" Joe,y\n3,7\" disk,\"z,\"\n");
        Assert.Equal(["5\" disk|x", "\"Big\" Joe|y", "7\" disk|z,"], read.Texts);
        Assert.Empty(read.Errors);
    }

    [Theory]
    [InlineData("c")]
    [InlineData("\"c\"")]
    public void AnUnclosedQuoteCostsOneRow(string later)
    {
        var read = Reading.Of($"Id,A,B\n1,\"a,x\n2,b,y\n3,{later},z\n");
        Assert.Equal(["|", "b|y", "c|z"], read.Texts);
        Assert.Equal([ErrorId.UnclosedQuote], read.ErrorIds);
        Assert.Equal(["1", "\"a", "x"], read.Cells[0]);
    }

    [Fact]
    public void QuotesThatSwallowWholeRowsAreWarnedOf()
    {
        Assert.Contains("Lines 4 to 6", Assert.Single(Reading.Of("Id,A,B\n0,\"two\nlines\",w\n1,\"a,x\n2,b,y\n3,5\",z\n").Warnings));
        Assert.Empty(Reading.Of("Id,A,B\n0,\"two\nlines\",w\n").Warnings);
    }

    [Fact]
    public void ARaggedRowIsReportedByLineAndKeepsItsCells()
    {
        var read = Reading.Of("Id,A,B\n1,\"a\nb\",x\n\n2,b\n3,c,z,more\n4,d,w\n");
        Assert.Equal([ErrorId.WrongFieldCount, ErrorId.WrongFieldCount], read.ErrorIds);
        Assert.Contains("line 5 of", read.Errors[0].Message);
        Assert.Contains("line 6 of", read.Errors[1].Message);
        Assert.Equal(["a\nb|x", "|", "|", "d|w"], read.Texts);
        Assert.Equal(["3", "c", "z,more"], read.Cells[2]);
    }

    [Fact]
    public void RowsThatAreAllWiderThanTheHeaderDoNotReplaceIt()
    {
        var read = Reading.Of("Name,City\nAnn,Oslo,x\nBob,Rome,y\nCy,Bern,z\n");
        Assert.Equal(["Name", "City"], read.Layout.Columns);
        Assert.Equal(3, read.Errors.Count);
    }

    [Fact]
    public void UnnamedAndRepeatedColumnsGetNames()
    {
        var read = Reading.Of("Name,,NAME,Name_2,\na,b,c,d,e\n");
        Assert.Equal(["Name", "H1", "NAME_3", "Name_2", "H2"], read.Layout.Columns);
        Assert.Single(read.Warnings);
    }

    [Theory]
    [InlineData("Tags\na;b\nc;d\n", "a;b")]
    [InlineData("Name\n\"Lee, Ann\"\nBob\n", "Lee, Ann")]
    [InlineData("Name,Tags\nAnn,a;b;c\nBob,d;e;f\n", "Ann|a;b;c")]
    [InlineData("Name;Price\nAnn;1,5\nBob;2,5\n", "Ann|1,5")]
    [InlineData("Kunden\nName;Ort\nAnn;Oslo\nBob;Rom\nCy;Bern\n", "Ann|Oslo")]
    [InlineData("Country,2023,2024\nNorway,5,6\nItaly,7,8\n", "Norway|5|6")]
    [InlineData("7,Ann,ann@example.org\n8,Bob,bob@example.org\n", "7|Ann|ann@example.org")]
    [InlineData("Ann,Oslo,1980-02-13\nBob,Rome,1975-11-30\n", "Ann|Oslo|1980-02-13")]
    public void FindsTheFirstRow(string text, string first) => Assert.Equal(first, Reading.Of(text).Texts.First());

    [Fact]
    public void AGuessAboutTheHeaderIsWarnedOf()
    {
        Assert.Contains("-Header", Assert.Single(Reading.Of("7,Ann\n8,Bob\n").Warnings));
        Assert.Contains("title", Assert.Single(Reading.Of("All customers\nId,Name\n7,Ann\n").Warnings));
    }

    [Theory]
    [InlineData('#')]
    [InlineData(' ')]
    [InlineData('¦')]
    [InlineData('\u0001')]
    public void TakesTheDelimiterAndHeaderThatAreGiven(char delimiter) =>
        Assert.Equal(["a,b|c", "d|e"], Reading.Of($"a,b{delimiter}c\n\"d\"{delimiter}e", options: new() { Delimiter = delimiter, Header = ["X", "Y"] }).Texts);

    [Theory]
    [InlineData("")]
    [InlineData("\r\n \n")]
    [InlineData("Id,Name\n")]
    public void AFileWithNoRowsGivesNone(string text) => Assert.Empty(Reading.Of(text).Batches);
}
