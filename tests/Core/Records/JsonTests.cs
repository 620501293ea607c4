using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

/// <summary>Where the rows of a JSON file are. Single quotes stand for double ones.</summary>
public class JsonTests
{
    private const string Two = "[{'name':'Ann'},{'name':'Bob'}]";

    [Theory]
    [InlineData("{'data':[\n{'name':'Ann'},\n{'name':'Bob'}\n]}", ".json")]
    [InlineData("{'data':[\n{'name':'Ann'},\n{'name':'Bob'}\n]}", ".jsonl")]
    [InlineData("{'data':[\n{'name':'Ann'},\n{'name':'Bob'}\n]}", ".txt")]
    [InlineData("{'people':[{'name':'Ann'}\n,{'name':'Bob'}\n]}", ".json")]
    [InlineData("{'meta':{'page':1}\n,'items':" + Two + ",'totalCount':2,'errors':[]}", ".json")]
    [InlineData("{'response':{'start':0,'docs':" + Two + "}}", ".json")]
    [InlineData("{'@odata.context':'x','value':" + Two + "}", ".json")]
    [InlineData("{'data':['Ann','Bob']}", ".json")]
    [InlineData("{\n'name':'Ann'\n}\n{\n'name':'Bob'\n}\n", ".jsonl")]
    [InlineData("[{'name':'Ann'}]\n{'name':'Bob'}", ".json")]
    public void APlainWrapperIsOpenedWithoutAWord(string text, string extension)
    {
        Reading read = Read(text, extension);
        Assert.Equal(["Ann", "Bob"], read.Texts);
        Assert.Empty(read.Warnings);
        Assert.Empty(read.Errors);
    }

    [Theory]
    [InlineData("{'links':[{'rel':'next'}],'data':" + Two + "}", "'links'")]
    [InlineData("{'data':" + Two + ",'included':[{'a':1},{'a':2},{'a':3}]}", "'included'")]
    [InlineData("{'id':'export-1','data':" + Two + "}", "'id'")]
    [InlineData("{'country':'NO','people':" + Two + "}", "'country'")]
    public void WhatAWrapperLeavesOutIsNamed(string text, string leftOut)
    {
        Reading read = Read(text);
        Assert.Equal(["Ann", "Bob"], read.Texts);
        Assert.Matches($"leaves out {leftOut}.*-JsonPath", Assert.Single(read.Warnings));
    }

    [Theory]
    [InlineData("{'id':7,'name':'Cy','children':" + Two + "}")]
    [InlineData("{'a':{'name':'Ann'},'b':{'name':'Bob'}}")]
    [InlineData("{'name':['Ann','Bob'],'city':['Oslo','Rome']}")]
    public void WhatMayBeATableIsOneRowWithAWarning(string text)
    {
        Reading read = Read(text);
        Assert.Single(read.Cells);
        Assert.Contains("-JsonPath", Assert.Single(read.Warnings));
        Assert.Empty(Read(text, options: new() { JsonPath = "." }).Warnings);
    }

    [Fact]
    public void ARecordStaysOneIfTheCallNamesItsColumns() =>
        Assert.Equal(["Oslo"],
            Read("{'city':'Oslo','data':" + Two + "}", options: new() { Property = ["city"] }).Texts);

    [Fact]
    public void JsonPathOverrulesTheChoice()
    {
        const string Text = "{'data':[{'name':'Cy'}],'more':{'people':" + Two + "}}";
        Assert.Equal(["Ann", "Bob"], Read(Text, options: new() { JsonPath = "MORE.people" }).Texts);
        Assert.Equal(["Cy|Ann Bob"], Read(Text, options: new() { JsonPath = "." }).Texts);
        Reading.Refused(ErrorId.JsonPathNotFound, () => Read(Text, options: new() { JsonPath = "people" }));
    }

    [Fact]
    public void PagesOfResultsAreWarnedOfAndCanBeOpened()
    {
        const string Pages = "{'page':1,'data':" + Two + "}\n{'page':2,'data':[{'name':'Cy'}]}\n";
        Assert.Contains("-JsonPath 'data'", Assert.Single(Read(Pages, ".jsonl").Warnings));
        Assert.Equal(["Ann", "Bob", "Cy"], Read(Pages, ".jsonl", new() { JsonPath = "data" }).Texts);
    }

    [Fact]
    public void AWrapperMayBeLongerThanARowMay()
    {
        string note = string.Concat(Enumerable.Repeat("ab😀", 2500));
        string rows =
            string.Join(',', Enumerable.Range(1, 1700).Select(id => $"{{'id':{id},'note':'{note}','x':NaN}}"));
        Reading read = Read($"{{'data':[{rows}],'count':1700}}");
        Assert.Equal(1700, read.Texts.Count(text => text == note + "|NaN"));
    }

    [Theory]
    [InlineData("['", "']")]
    [InlineData("[{'a':'", "'}]")]
    [InlineData("{'data':[{'a':'", "'}]}")]
    public void ARowMayNot(string before, string after) =>
        Reading.Refused(ErrorId.LimitExceeded, () => Read(before + new string('x', InputLimits.RowLength + 1) + after));

    [Fact]
    public void AWrapperThatIsCutShortIsRefused() =>
        Reading.Refused(ErrorId.InvalidJson, () => Read("{'data':[\n{'name':'Ann'},\n{'name':'Bob'},\n{'name':'Cy'}"));

    [Fact]
    public void ARowInAWrapperIsReportedByItsLine() =>
        Assert.Contains("line 3 of",
            Assert.Single(Read("{'data':[\n{'v':[1,2]},\n{'v':[1,NaN]},\n{'v':[3,4]}]}").Errors).Message);

    [Theory]
    [InlineData("{'name':'Cy'", ".json")]
    [InlineData("{'name':", ".json")]
    [InlineData("started at noon", ".json")]
    [InlineData("{'name':[", ".jsonl")]
    public void ABadFirstLineKeepsItsTextAndIsNotCompared(string bad, string extension)
    {
        Reading read = Read(bad + "\n{'name':'Ann'}\n{'name':'Bob'}\n", extension);
        Assert.Equal(["", "Ann", "Bob"], read.Texts);
        Assert.Contains(bad.Replace('\'', '"'), read.Cells[0]);
        Assert.Equal([ErrorId.InvalidJson], read.ErrorIds);
    }

    [Fact]
    public void AFewObjectsAmongOtherValuesAreStillRows() =>
        Assert.Equal(["Ann|", "|Bob"], Read("{'data':[{'name':'Ann'},null,null,'Bob']}").Texts);

    [Fact]
    public void ANullIsNamed() =>
        Assert.Contains("line 2 of", Assert.Single(Read("{'name':'Ann'}\nnull\n", ".jsonl").Warnings));

    private static Reading Read(string text, string extension = ".json", ReadOptions options = null) =>
        Reading.Of(text.Replace('\'', '"'), extension, options);
}
