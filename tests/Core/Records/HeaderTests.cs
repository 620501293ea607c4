using System.Text.RegularExpressions;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

public class HeaderTests
{
    private const string People = "Ann Lee,Oslo,12\nBob Ray,Rome,351\nCy Young,Bern,47\nDi Holm,Graz,5\n";

    private static readonly ReadOptions AsText = new() { As = RowKind.Text };

    [Theory]
    [InlineData("Name,City,Score\n" + People)]
    [InlineData("Who,Whence,Points\n" + People)]
    [InlineData("Name,,\n" + People)]
    [InlineData(",,Score\n" + People)]
    [InlineData("Country,Code,2020\n" + People)]
    [InlineData("Name,City,2024 sales\n" + People)]
    [InlineData("Name,City,Score\n" + People + "Name,City,Score\n")]
    [InlineData("Land,2021,2022,2023\nNorway,1200,1350,4100\nItaly,2200,1980,2010\n")]
    [InlineData("Land,2020,2015,2010\nNorway,1200,1350,4100\nItaly,2200,1980,2010\n")]
    [InlineData("Land,2023,2024\nNorway,1200,1350\nItaly,2200,3980\n")]
    [InlineData("2021,2022,2023\n2019,2050,1999\n2001,1980,2010\n")]
    [InlineData("Land,2024-01-31,2024-02-29\nNorway,5,6\nItaly,7,8\n")]
    [InlineData("Land,Jan 2024,Feb 2024\nNorway,5,6\nItaly,7,8\n")]
    [InlineData("Name,10,20,30\nAnn,5,61,2\nBob,7,8,3\n")]
    [InlineData("x1,x2\n5,6\n7,8\n")]
    [InlineData("Title,Name,Phone\n--,Ann Lee,--\nMx,Bob Ray,0113 496 0100\n")]
    [InlineData("Title,Name,Phone\n--,--,--\nMx,Bob Ray,0113 496 0100\n")]
    [InlineData("Name,Height,Weight\n,cm,kg\nAnn,170,60\nBob,180,80\n")]
    [InlineData("Note\n(3 rows affected)\nfine\n")]
    public void TheFirstLineIsTheHeaderAndNothingIsSaid(string text)
    {
        var read = Reading.Of(text, options: AsText);
        Assert.Equal(text.Count('\n') - 1, read.Cells.Length);
        Assert.Empty(read.Warnings);
        Assert.Empty(read.Errors);
    }

    [Theory]
    [InlineData("Company name\nAbbott Ltd\nBecker Ltd\nDunmore, Inc.\nEllison, Inc.\nFischer, Inc.\n")]
    [InlineData("Suppliers we used in 2024\nAbbott, Ltd\nBecker, Inc.\nCastro, LLC\n")]
    [InlineData("Full name\nAbbott,Anna\nBecker,Brian\nCastro,Carla\n")]
    [InlineData("Title\nAnn Lee | Leeds | Example Ltd\nBob Ray | York | Example Ltd\nCy Young | Bath | Example Ltd\n")]
    [InlineData("Address\nFlat A, High St\n12, Mill Rd\n14, Park Rd\n")]
    [InlineData("Tags\nred;green;blue\nsmall;round;soft\nold;new;used\nhot;cold;warm\n")]
    public void AListWithDelimitersInItIsOneColumn(string text)
    {
        var read = Reading.Of(text);
        Assert.Equal(text.Split('\n')[1..^1], read.Texts);
        Assert.Contains("-HeaderRow", Assert.Single(read.Warnings));
        Assert.Empty(read.Errors);
    }

    [Theory]
    [InlineData("1/2/24", "2/2/24")]
    [InlineData("1 Feb 2024", "12 Mar 2024")]
    [InlineData("09:15", "13:40")]
    [InlineData("$12.50", "$7.00")]
    [InlineData("(12.50)", "7.00")]
    [InlineData("12%", "7%")]
    [InlineData("AB-1234", "CD-5678")]
    [InlineData("12 High St", "7 Mill Rd")]
    [InlineData("https://example.com/a", "https://example.com/b")]
    [InlineData("+44 113 496 0100", "0113 496 0101")]
    public void AFirstLineThatFitsItsColumnsIsARow(string first, string later)
    {
        var read = Reading.Of(
            $"Ann Lee,Oslo,{first}\nBob Ray,Rome,{later}\nCy Young,Bern,{later}\nDi Holm,Graz,{later}\n");
        Assert.Equal($"Ann Lee|Oslo|{first}", read.Texts.First());
        Assert.Contains("-HeaderRow 1", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("unknown")]
    [InlineData("pending")]
    [InlineData("")]
    public void OneOddCellDoesNotMakeAHeader(string odd) => Assert.Equal(3, Reading.Of(
        $"Ann Lee,ann@example.com,{odd},20.5\nBob Ray,bob@example.com,0113 496 0137,24.5\n"
            + "Cy Young,cy@example.com,0113 496 0174,7.5\n").Cells.Length);

    [Theory]
    [InlineData("Eve Moor,Linz,2000\n" + People)]
    [InlineData("Eve Moor,Linz,pending\n" + People)]
    [InlineData("Eve,Linz,N/A\n" + People)]
    [InlineData("Eve,Oslo\nAnn,Rome\nBob,Oslo\n")]
    [InlineData("Name,,\nAnn,Oslo,red\nBob,Rome,blue\n")]
    [InlineData("Stock,,\nWhat,Where,Colour\nBob,Rome,blue\n")]
    public void ADoubtfulHeaderIsKeptAndWarnedOf(string text)
    {
        var read = Reading.Of(text);
        Assert.Equal(text.Count('\n') - 1, read.Cells.Length);
        Assert.Contains("-HeaderRow", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("Customer report,2024-01-05\n")]
    [InlineData("Customer report,2024-01-05,\n")]
    [InlineData("Customers,,5 Jan 2024\n")]
    [InlineData("Customers,printed,1/5/24\n")]
    [InlineData("Account:,12345\nFrom:,2024-01-01\nTo:,2024-01-31\n\n")]
    [InlineData("Customers\nNorth, South and East\n\n")]
    [InlineData("# made by hand\n")]
    public void ATitleIsSkippedAndNamed(string title)
    {
        var read = Reading.Of(title + "Name,City,Score\n" + People);
        Assert.Equal(["Name", "City", "Score"], read.Layout.Columns);
        Assert.Equal(4, read.Cells.Length);
        Assert.Matches($"starts at line {title.Count('\n') + 1};.*-HeaderRow 1", Assert.Single(read.Warnings));
    }

    [Fact]
    public void SerialIdsShowThatThereIsNoHeader() =>
        Assert.Equal(4, Reading.Of("R1,Blue kettle\nR2,Toaster T-200\nR3,Lamp 40W\nR4,Fan F16\n").Cells.Length);

    [Fact]
    public void ALineOverAFlawlessTableOfWordsIsATitle() => Assert.Equal(
        ["Artist", "Song", "Mood"],
        Reading.Of("Spring picks\nArtist,Song,Mood\nAnn,Noon,calm\nBob,Dusk,loud\nCy,Dawn,dark\n").Layout.Columns);

    [Fact]
    public void ADatedTitleAsWideAsTheTableIsSkipped() =>
        Assert.Equal(["Ann|Oslo", "Bob|Rome"],
            Reading.Of("Customers,2024-01-05\nName,City\nAnn,Oslo\nBob,Rome\n").Texts);

    [Fact]
    public void WhatSqlToolsAddIsSkippedAndNamed()
    {
        const string Text = "Name,City\n----,----\nAnn,Oslo\n\n(1 row affected)\n";
        var read = Reading.Of(Text);
        Assert.Equal(["Ann|Oslo"], read.Texts);
        Assert.Equal(["line 2", "line 5"], read.Warnings.Select(warning => Regex.Match(warning, @"line \d").Value));
        Assert.Equal(["----", "Ann", "(1 row affected)"],
            Reading.Of(Text, options: new() { HeaderRow = 1 }).Cells.Select(row => row[0]));
    }

    [Theory]
    [InlineData(0, null, "H1 H2", "a|b 1|2 3|4 5|6")]
    [InlineData(1, null, "a b", "1|2 3|4 5|6")]
    [InlineData(2, null, "1 2", "3|4 5|6")]
    [InlineData(3, null, "3 4", "5|6")]
    [InlineData(2, "X Y", "X Y", "3|4 5|6")]
    public void HeaderRowOverrulesEveryGuess(int row, string? header, string columns, string texts)
    {
        var read = Reading.Of("a;b\n1;2\n\n3;4\n5;6\n", ".txt",
            AsText with { HeaderRow = row, Header = header?.Split(' ') });
        Assert.Equal(columns.Split(' '), read.Layout.Columns);
        Assert.Equal(texts.Split(' '), read.Texts);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void HeaderRowGetsPastAnyTitle()
    {
        string title = "sep=;\n" + string.Concat(Enumerable.Repeat("\"open, and, so, on\n", 200));
        Assert.Equal(["1|2"], Reading.Of(title + "a;b\n1;2\n", options: AsText with { HeaderRow = 202 }).Texts);
        Reading.Refused(ErrorId.ValueOutOfRange, () => Reading.Of(title, options: new() { HeaderRow = 202 }));
    }

    [Fact]
    public void ANameInTheCallSettlesTheHeader()
    {
        var read = Reading.Of("Eve Moor,Linz,2000\n" + People, options: new() { Property = ["Eve Moor"] });
        Assert.Equal(4, read.Cells.Length);
        Assert.Empty(read.Warnings);
    }
}
