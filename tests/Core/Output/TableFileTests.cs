using SignFull.Core.Common;
using SignFull.Core.Output;
using SignFull.Core.Tests.Records;

namespace SignFull.Core.Tests.Output;

public sealed class TableFileTests : IDisposable
{
    private const string People = "id,name\n1,Ann\n2,Bob\n";

    private readonly Desk _desk = new();

    [Theory]
    [InlineData("t.csv")]
    [InlineData("t.tsv")]
    [InlineData("t.jsonl")]
    [InlineData("t.xlsx")]
    [InlineData("t.parquet")]
    public void AnyTextComesBackAsItWas(string name)
    {
        string[] pieces =
            ["a", "é", "😀", " ", ",", ";", "\t", "\"", "\n", "\r", "#", "=", "0", "<", "&", "\u0001", "_x000A_", "\\"];
        var random = new Random(7);
        string Text() => string.Concat(random.GetItems(pieces, random.Next(5)));
        string[][] rows = [.. Enumerable.Range(0, 5000).Select(row => (string[])[Text(), $"r{row}", Text()])];
        _desk.Write(new(_desk[name]), ["first", "id", "last"], rows);
        Assert.Equal(rows, _desk.Read(name).Cells);
    }

    [Fact]
    public void JsonLinesKeepsTypesAndNesting()
    {
        string line =
            """{"id":12345678901234567890123,"name":"Zoë","tags":["a",1.5,null],"at":{"x":true},"none":null}""" + "\n";
        _desk.Put("a.jsonl", line);
        _desk.Copy(["a.jsonl"], "a.jsonl");
        Assert.Equal(line, File.ReadAllText(_desk["a.jsonl"]));
    }

    [Fact]
    public void ParquetKeepsTypes()
    {
        var noon = new DateTime(2024, 2, 1, 12, 0, 0).AddMicroseconds(7);
        object[][] rows =
        [
            [1, 1L << 60, 0.1f, double.NaN, 1.5m, true, new DateOnly(1899, 1, 1), noon, new TimeOnly(9, 30),
                new[] { 0.1f, 2 }, new object[] { "a", null }],
            [null, null, null, null, -1234567.125m, null, null, null, null, null, Array.Empty<object>()],
            new object[11],
        ];
        _desk.Write(new(_desk["t.parquet"]), [.. Enumerable.Range(0, 11).Select(column => $"c{column}")], rows);
        Assert.Equal(rows, _desk.Read("t.parquet").Values);
    }

    [Fact]
    public void ParquetTakesAColumnsTypeFromItsLastRowToo()
    {
        double[] list = [1];
        object[][] rows = [.. Enumerable.Range(0, 140_000).Select(row => new object[] { 1L, 1L, 1L << 60, list })];
        rows[^1] = [0.5, "n/a", 0.5, "none"];
        _desk.Write(new(_desk["t.parquet"]), ["a", "b", "c", "d"], rows);
        object[][] read = _desk.Read("t.parquet").Values;
        Assert.Equal(rows.Length, read.Length);
        Assert.Equal([[1.0, "1", "1152921504606846976", "[1]"], [0.5, "n/a", "0.5", "none"]], read[^2..]);
    }

    [Theory]
    [InlineData("t.csv")]
    [InlineData("t.xlsx")]
    [InlineData("t.parquet")]
    public void NoRowsLeaveTheHeader(string name)
    {
        _desk.Write(new(_desk[name]), ["id", "name"]);
        Assert.Equal(["id", "name"], Core.Records.RowReader.ColumnsOf(_desk[name], new()));
    }

    [Theory]
    [InlineData("t.csv")]
    [InlineData("t.jsonl")]
    [InlineData("t.xlsx")]
    [InlineData("t.parquet")]
    public void AStopLeavesTheOldFileAndNothingElse(string name)
    {
        _desk.Put(name, "old");
        using var stop = new CancellationTokenSource();
        using (var table = new TableFile(new(_desk[name]), ["a"], [], new Work(null, stop.Token)))
        {
            table.Write("new");
            stop.Cancel();
            Assert.ThrowsAny<OperationCanceledException>(table.Commit);
        }

        Assert.Equal("old", File.ReadAllText(_desk[name]));
        Assert.Equal([name], _desk.Names);
    }

    [Fact]
    public void ADryRunWritesNothing()
    {
        _desk.Write(new(_desk["t.csv"]) { IsDryRun = true }, ["a"], ["b"]);
        Assert.Empty(_desk.Names);
    }

    [Fact]
    public void RowsThatCameSinceReadingAreNotLost()
    {
        string path = _desk.Put("a.csv", People);
        AssertRefused(() => _desk.Copy(["a.csv"], "a.csv", beforeCommit: () => File.AppendAllText(path, "3,Eve\n")));
        Assert.Equal(People + "3,Eve\n", File.ReadAllText(path));
    }

    [Fact]
    public void AnInputIsNotRewrittenInAnotherFormOrWithLessInIt()
    {
        _desk.Put("packed.csv", Reading.Gzip(System.Text.Encoding.UTF8.GetBytes(People)));
        _desk.Put("text.xlsx", People);
        _desk.Put("nested.parquet", OtherPrograms.Bytes("duckdb-types.parquet"));
        _desk.Put("formulas.xlsx", OtherPrograms.Bytes("libreoffice.xlsx"));
        foreach (string name in _desk.Names.ToArray())
        {
            byte[] before = File.ReadAllBytes(_desk[name]);
            AssertRefused(() => _desk.Copy([name], name));
            Assert.Equal(before, File.ReadAllBytes(_desk[name]));
        }
    }

    [Fact]
    public void ParquetOfVectorsIsRewritten()
    {
        _desk.Put("v.parquet", OtherPrograms.Bytes("duckdb-vectors.parquet"));
        object[][] before = _desk.Read("v.parquet").Values;
        _desk.Copy(["v.parquet"], "v.parquet", dropped: "v0");
        Assert.Equal(before[1..], _desk.Read("v.parquet").Values);
    }

    [UnixFact]
    public void TheInputIsKnownThroughALinkedFolder()
    {
        _desk.Put("a.csv", "Customers in March\n\n" + People);
        Directory.CreateSymbolicLink(_desk["here"], ".");
        _desk.Copy(["a.csv"], "here/a.csv", dropped: "2");
        Assert.Equal("Customers in March\n\nid,name\n1,Ann\n", File.ReadAllText(_desk["a.csv"]));
    }

    public void Dispose() => _desk.Dispose();

    private static void AssertRefused(Action write) =>
        Assert.Equal(ErrorId.CannotRewrite, Assert.Throws<SignFullException>(write).Id);
}
