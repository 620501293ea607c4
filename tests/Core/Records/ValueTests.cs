using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

/// <summary>Cells come out as they were written.</summary>
public class ValueTests
{
    [Theory]
    [InlineData("1 High St, Leeds", "1 High St, Leeds")]
    [InlineData("1 High St ,  Leeds , UK", "1 High St ,  Leeds , UK")]
    [InlineData("He said, \"No\"", "He said, \"No\"")]
    [InlineData("disk, 5\" wide, grey", "disk, 5\" wide, grey")]
    [InlineData("\"z\",\"more\"", "z,more")]
    [InlineData("a,,b", "a,,b")]
    public void ARaggedRowKeepsItsText(string rest, string expected)
    {
        var read = Reading.Of($"id,name,address\n1,Ann,{rest}\n2,Bob,York\n3,Cy,Bath\n");
        Assert.Equal(expected, read.Cells[0][2]);
        Assert.Equal([ErrorId.WrongFieldCount], read.ErrorIds);
    }

    [Theory]
    [InlineData("\"Evening\" (2017 remaster)", "x")]
    [InlineData("\"Evening\" and \"Morning\"", "x")]
    [InlineData("\"Evening", "x")]
    [InlineData("\"Evening", "12\"")]
    [InlineData("\"Heroes\"", "12\" single")]
    public void TsvKeepsItsQuotes(string title, string format)
    {
        var read = Reading.Of($"id\ttitle\tformat\n1\t{title}\t{format}\n2\tMorning song\ty\n", ".tsv");
        Assert.Equal([$"{title}|{format}", "Morning song|y"], read.Texts);
        Assert.Empty(read.Errors);
    }

    [Fact]
    public void TsvFromASpreadsheetIsUnquoted() =>
        Assert.Equal(["Lee, Ann", "5\" disk"],
            Reading.Of("id\ttitle\n1\t\"Lee, Ann\"\n2\t\"5\"\" disk\"\n", ".tsv").Texts);

    [Theory]
    [InlineData("Name,City,Note\nAnn,Oslo,\"great\nBob,Rome,ok\n\nCy,Bern,5\"\n", "Lines 2 to 5")]
    [InlineData("Name,City,Note\nAnn,Oslo,\"great\nBob,Rome\nCy,Bern,ok, fine\nDi,Graz,5\"\n", "Lines 2 to 5")]
    [InlineData("Name,City,Note\n\"Lee, Ann\",Oslo,\"great\nBob,\"\",ok\nCy,Bern,5\"\n", "Lines 2 to 4")]
    [InlineData("Name,City,Note\nAnn,\"Oslo,a\nBob,Rome\",b\nCy,Bern,\"c\nDi,Graz,d\"\n", "Lines 2 to 3, 4 to 5")]
    [InlineData("Name\nAnn\n\"Bob\nCy\nDi 5\"\nEve\n", "Lines 3 to 5")]
    public void StrayQuotesThatJoinRowsAreWarnedOf(string text, string lines) =>
        Assert.StartsWith(lines + " of", Assert.Single(Reading.Of(text).Warnings));

    [Theory]
    [InlineData("12 High St\nLeeds, UK\n\nLS1 4AP")]
    [InlineData("Dear Ann,\n\nthanks, and goodbye,\nBob")]
    [InlineData("{\n \"\"a\"\": 1,\n \"\"b\"\": [1,2]\n}")]
    public void TextOfSeveralLinesIsNot(string note) =>
        Assert.Empty(Reading.Of($"Name,City,Note\nAnn,Oslo,\"{note}\"\nBob,Rome,ok\n").Warnings);

    [Theory]
    [InlineData("(1,234.50)")]
    [InlineData("1234.50-")]
    [InlineData("1.234,50 -")]
    [InlineData("\u20131234.5")]
    [InlineData("$(1,234.50)")]
    [InlineData("($1,234.50)")]
    [InlineData("-\u00A31234.50")]
    [InlineData("-1 234,50 \u20AC")]
    public void AccountingNegativesAreNumbers(string cell)
    {
        var read = Reading.Of($"a;b;c;d;e;f;g;h\n{Row(cell)}\n{Row("7")}\n");
        Assert.Equal([-1234.5, 7], read.Vectors.Select(vector => vector[7]));
    }

    [Theory]
    [InlineData("12%")]
    [InlineData("12.50 CR")]
    [InlineData("USD 12")]
    public void NumbersWithUnitsAreTextWithAWarning(string cell)
    {
        var read = Reading.Of($"a;b;c;d;e;f;g;h\n{Row(cell)}\n{Row(cell)}\n");
        Assert.Equal(RowKind.Text, read.Layout.Kind);
        Assert.Contains("-As Text", Assert.Single(read.Warnings));
    }

    [Fact]
    public void PointsInBracketsAreStillVectors() =>
        Assert.Equal([[1, 2], [3, 4]],
            Reading.Of("Name;At\nAnn;(1,2)\nBob;(3,4)\n", options: new() { As = RowKind.Vector }).Vectors);

    [Fact]
    public void AFewPricesAreStillText() =>
        Assert.Equal(["$1|$2"], Reading.Of("Price,Cost\n$1,$2\n").Texts);

    [Theory]
    [InlineData("id,x,y\n1,1,2\n2,0,0\n3,,\n4,-0,0.0\n", ".csv", "Rows 2, 4 of")]
    [InlineData("1 1:2\n1\n", ".svm", "Row 2 of")]
    [InlineData("[0,0]\n[1,2]\n", ".jsonl", "Row 1 of")]
    public void ZeroVectorsAreWarnedOfOnce(string text, string extension, string rows) =>
        Assert.StartsWith(rows, Assert.Single(Reading.Of(text, extension, new() { As = RowKind.Vector }).Warnings));

    [Theory]
    [InlineData("", "id,name\n1,Ann\n", ".csv")]
    [InlineData("id,name\n", "1,Ann\n", ".csv")]
    [InlineData("id,name\n1,Ann\n", "", ".csv")]
    [InlineData("", "[{\"name\":\"Ann\"}]", ".json")]
    [InlineData("{\"data\":[\n", "{\"name\":\"Ann\"}]}", ".json")]
    [InlineData("{\"name\":\"Ann\"}\n", "", ".jsonl")]
    public void BlankLinesPastEveryLimitAreSkipped(string before, string after, string extension)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(
            before + string.Concat(Enumerable.Repeat(new string(' ', 49) + "\n", 340_000)) + after);
        Assert.Equal(["Ann"], Reading.Of(bytes, extension).Texts);
    }

    private static string Row(string cell) => string.Join(';', Enumerable.Repeat(cell, 8));
}
