using System.Globalization;
using System.Text;
using System.Text.Json;
using CsCheck;
using SignFull.Core.Common;

namespace SignFull.Core.Tests.Records;

public class FormatTests
{
    [Theory]
    [InlineData("{\"id\":7,\"a\":\"x\",\"b\":1.5}\n\n{\"B\":true,\"id\":\"007\"}", ".jsonl")]
    [InlineData("{\"id\":7,\"a\":\"x\",\"b\":1.5}\r\n{\"B\":true,\"id\":\"007\"}\r\n", ".txt")]
    [InlineData("[{\"id\":7,\"a\":\"x\",\"b\":1.5},{\"B\":true,\"id\":\"007\",\"a\":null}]", "")]
    [InlineData("// exported\n[\n{\"id\":7,\"a\":[\"x\"],\n\"b\":{\"c\":1.5}},\n{\"B\":true,\"id\":\"007\"},\n]", ".json")]
    [InlineData("{\n\"id\":7,\"a\":\"x\",\"b\":1.5\n}\n{\n\"B\":true,\"id\":\"007\"\n}", ".json")]
    [InlineData("{\"count\":2,\"data\":[{\"id\":7,\"a\":\"x\",\"b\":1.5},{\"B\":true,\"id\":\"007\"}]}", ".json")]
    public void ReadsJsonInEachForm(string text, string extension)
    {
        var read = Reading.Of(text, extension);
        Assert.Equal(["x|1.5", "|True"], read.Texts);
        Assert.Equal(["7", "007"], read.Ids);
    }

    [Fact]
    public void JsonRowsHoldAcrossBuffers()
    {
        var text = Gen.OneOf("é", "\"", "😀", "word ", "\n", "]", "\\").Array[0, 20].Select(string.Concat);
        var rows = Gen.Select(text, Gen.Double[-5, 5].Array[3], (id, vector) => new { id, vector }).Take(4000).ToArray();
        var plain = new JsonSerializerOptions { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        foreach (string file in new[] { JsonSerializer.Serialize(rows, plain), string.Join('\n', rows.Select(row => JsonSerializer.Serialize(row))) })
        {
            var read = Reading.Of(file, ".json");
            Assert.Equal(rows.Select(row => row.id), read.Ids);
            Assert.Equal(rows.Select(row => row.vector), read.Vectors);
        }
    }

    [Fact]
    public void ABadJsonLineCostsOneRowAndIsKept()
    {
        var read = Reading.Of("{\"a\":\"x\"}\n{\"a\":\n{\"a\":\"half \\ud83d\"}", ".jsonl");
        Assert.Equal(["x", "", "half \ud83d"], read.Texts);
        Assert.Contains("line 2 of", Assert.Single(read.Errors).Message);
        Assert.Equal(["", "{\"a\":"], read.Cells[1]);
    }

    [Fact]
    public void PythonsNaNIsAMissingNumber()
    {
        const string Text = "{\"id\":\"NaN\",\"v\":[1, NaN, -Infinity]}";
        Assert.Equal([ErrorId.MissingValue], Reading.Of(Text, ".jsonl").ErrorIds);
        Assert.Equal([[1, 0, 0]], Reading.Of(Text, ".jsonl", new() { MissingValue = 0 }).Vectors);
    }

    [Fact]
    public void LongWholeNumbersKeepTheirDigits() =>
        Assert.Equal(["123456789012345678901234567"], Reading.Of("{\"id\":123456789012345678901234567,\"a\":\"x\"}", ".jsonl").Ids);

    [Theory]
    [InlineData("[{\"a\":\"x\"},{\"a\":\"y\"}")]
    [InlineData("[{\"a\":\"x\"},{\"a\":\"y")]
    [InlineData("[{\"a\":\"x\"} {\"a\":\"y\"}]")]
    public void ABrokenJsonArrayIsRefused(string text) => Reading.Refused(ErrorId.InvalidJson, () => Reading.Of(text, ".json"));

    [Fact]
    public void JsonPastTheDepthLimitIsRefused() => Reading.Refused(ErrorId.LimitExceeded, () => Reading.Of(new string('[', 100_000), ".json"));

    [Theory]
    [InlineData("[[1,2,3],[4,5,6]]")]
    [InlineData("[1,2,3]\n[4,5,6]")]
    public void BareJsonArraysAreVectors(string text) => Assert.Equal([[1, 2, 3], [4, 5, 6]], Reading.Of(text, ".json").Vectors);

    [Fact]
    public void LibsvmPairsComeSortedAndExact()
    {
        var rows = Gen.Dictionary(Gen.UInt[1, uint.MaxValue], Gen.Double[-1e6, 1e6])[1, 12].Take(5000).ToArray();
        string text = string.Join('\n', rows.Select(row => "-1 " + string.Join(' ', row.Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Key}:{pair.Value}")))));
        var read = Reading.Of(Reading.Gzip(Encoding.UTF8.GetBytes(text)), ".gz");
        Assert.Equal(rows.Select(row => row.Keys.Order().Select(index => index - 1).ToArray()), read.Indices);
        Assert.Equal(rows.Select(row => row.OrderBy(pair => pair.Key).Select(pair => pair.Value).ToArray()), read.Vectors);
        Assert.Equal(0, read.Layout.Dimension);
    }

    [Fact]
    public void LibsvmMayHaveCommentsQueryIdsAndEmptyRows()
    {
        var read = Reading.Of("# made by hand\n+1 qid:3 1:0.5\t 7:2 # first\n\n2\n3:1\n", ".svm");
        Assert.Equal([[0u, 6u], [], [2u]], read.Indices);
        Assert.Equal(["+1", "2", ""], read.Cells.Select(row => row[0]));
    }

    [Fact]
    public void LibsvmFromZeroIsReadWithAWarning()
    {
        var read = Reading.Of("1 2:1\n1 0:1 3:1\n", ".txt");
        Assert.Equal([[2u], [0u, 3u]], read.Indices);
        Assert.Single(read.Warnings);
    }

    [Theory]
    [InlineData("1:1 1:2", 0, ErrorId.InvalidNumber)]
    [InlineData("1:1 word", 0, ErrorId.InvalidNumber)]
    [InlineData("1:1 2:nan", 0, ErrorId.MissingValue)]
    [InlineData("4294967296:1", 0, ErrorId.LimitExceeded)]
    [InlineData("99999999999999999999999:1", 0, ErrorId.LimitExceeded)]
    [InlineData("1:1 6:1", 5, ErrorId.DimensionMismatch)]
    public void ABadLibsvmRowCostsOneRow(string pairs, int dimension, string id)
    {
        var read = Reading.Of($"1 {pairs}\n1 5:2\n", ".libsvm", new() { Dimension = dimension > 0 ? dimension : null });
        Assert.Equal([id], read.ErrorIds);
        Assert.Equal([[], [4u]], read.Indices);
    }

    [Theory]
    [InlineData("Ann Lee\n\nBob \"Ray\n")]
    [InlineData("Ann Lee, 12 Main St\nBob Ray, 7 High St\n")]
    [InlineData("[12:00] started\n[12:01] stopped\n")]
    [InlineData("[1] a footnote\n[2] another\n")]
    public void OtherTextIsARowToALine(string text) => Assert.Equal(text[..^1].Split('\n'), Reading.Of(text, ".txt").Texts);

    [Theory]
    [InlineData("Name\tCity\nAnn\tOslo\n")]
    [InlineData("Id, Name, City\n1, Ann, Oslo\n")]
    public void ATableIsFoundUnderAnyExtension(string text) => Assert.Equal(["Ann|Oslo"], Reading.Of(text, ".txt").Texts);

    [Theory]
    [InlineData("1,2,3,4,5,6,7,8.5\n8,7,6,5,4,3,2,1\n", ".csv")]
    [InlineData("1;2;3;4;5;6;7;8,5\n8;7;6;5;4;3;2;1\n", ".csv")]
    [InlineData("1 2  3 4 5 6 7 8.5\n8 7 6 5 4 3 2 1\n", ".txt")]
    [InlineData("the 1 2 3 4 5 6 7 8.5\nof 8 7 6 5 4 3 2 1\n", ".txt")]
    [InlineData(",0,1,2,3,4,5,6,7\n0,1,2,3,4,5,6,7,8.5\n1,8,7,6,5,4,3,2,1\n", ".csv")]
    [InlineData("0,1,2,3,4,5,6,7\n1,2,3,4,5,6,7,8.5\n8,7,6,5,4,3,2,1\n", ".csv")]
    public void NumbersNeedNoHeader(string text, string extension) =>
        Assert.Equal([[1, 2, 3, 4, 5, 6, 7, 8.5], [8, 7, 6, 5, 4, 3, 2, 1]], Reading.Of(text, extension).Vectors);
}
