using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Output;

public sealed class CsvOutputTests : IDisposable
{
    private readonly Desk _desk = new();

    [Theory]
    [InlineData("a.csv", 65001, "id;name;price\r\n1;Zoë;1,50\r\n2;\"a;b\";007\r\n")]
    [InlineData("a.csv", 65001, "\uFEFF\"id\",\"name\"\r\n\"1\",\"Zoë\"\r\n\"2\",\"\"\r\n")]
    [InlineData("a.csv", 1252, "id|name\n1|Zoë €\n")]
    [InlineData("a.tsv", 1200, "\uFEFFid\tname\r\n1\t山田\r\n")]
    [InlineData("a.csv", 65001, "sep=;\nid;name\n1;Ann\n")]
    [InlineData("a.csv", 65001, "Customers in March\n\nid,name,city\n1,Ann,Oslo\n2,Bob,Rome\n")]
    [InlineData("a.csv", 65001, "id,name,,name\n1,Ann,x,Lee\n")]
    [InlineData("a.csv", 65001, "1,ann@example.com\n2,bob@example.com\n3,eve@example.com\n")]
    [InlineData("a.csv", 65001, "id,name\n")]
    [InlineData("a.txt", 65001, "Hello, \"you\"\n\n=so\n")]
    public void AFileThatIsRewrittenKeepsEveryByte(string name, int codePage, string text)
    {
        byte[] bytes =
            (CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)).GetBytes(text);
        _desk.Put(name, bytes);
        _desk.Copy([name], name);
        Assert.Equal(bytes, File.ReadAllBytes(_desk[name]));
        Assert.Empty(_desk.Listener.Warnings);
    }

    [Fact]
    public void NamesGivenInPlaceOfAHeaderDoNotReplaceIt()
    {
        _desk.Put("a.csv", "nr,navn\n1,Ann\n");
        _desk.Copy(["a.csv"], "a.csv", options: new() { Header = ["id", "name"], HeaderRow = 1 });
        Assert.Equal("nr,navn\n1,Ann\n", File.ReadAllText(_desk["a.csv"]));
    }

    [Fact]
    public void HasEveryColumnOfEveryFile()
    {
        string a = _desk.Put("a.csv", "id;name\n1;Ann\n"), b = _desk.Put("b.csv", "Name,city,id\nBob,Rome,2\n");
        _desk.Copy(["a.csv", "b.csv"], "out.csv");
        Assert.Equal($"id;name;city;SourceFile\n1;Ann;;{a}\n2;Bob;Rome;{b}\n", File.ReadAllText(_desk["out.csv"]));
    }

    [Theory]
    [InlineData("a.csv", ';', "b.csv", ';')]
    [InlineData("a.csv", '\t', "b.csv", '\t')]
    [InlineData("a.csv", ';', "b.tsv", '\t')]
    [InlineData("a.tsv", '\t', "b.csv", ',')]
    public void OnlyAChangeOfExtensionChangesTheDelimiter(string input, char before, string output, char after)
    {
        _desk.Put(input, $"id{before}name\n1{before}Ann\n");
        _desk.Copy([input], output);
        Assert.Equal($"id{after}name\n1{after}Ann\n", File.ReadAllText(_desk[output]));
    }

    [Fact]
    public void SaysThatATitleIsLeftBehindAndThatBadRowsAreKept()
    {
        _desk.Put("a.csv", "Customers in March\n\nid,name,city\n1,Ann,Oslo\n2,Bob,Rome,Italy\n3,Eve,Bern\n");
        _desk.Copy(["a.csv"], "b.csv");
        Assert.Equal("id,name,city\n1,Ann,Oslo\n2,Bob,\"Rome,Italy\"\n3,Eve,Bern\n", File.ReadAllText(_desk["b.csv"]));
        Assert.Collection(_desk.Listener.Warnings,
            warning => Assert.Contains("Customers in March", warning, StringComparison.Ordinal),
            warning => Assert.Contains("could not be read", warning, StringComparison.Ordinal));
    }

    [Fact]
    public void FilesOfDifferentEncodingsComeOutAsUtf8()
    {
        _desk.Put("a.csv", Encoding.Latin1.GetBytes("id,name\n1,Zoë\n"));
        _desk.Put("b.csv", "id,name\n2,山田\n");
        _desk.Copy(["a.csv", "b.csv"], "out.csv");
        Assert.Equal(["Zoë", "山田"], _desk.Read("out.csv").Cells.Select(row => row[1]));
    }

    [Fact]
    public void RefusesALetterThatTheEncodingLacks()
    {
        var input = new FileTraits(_desk["a.csv"]) { Encoding = Encoding.Latin1 };
        using var table = new Core.Output.TableFile(new(_desk["b.csv"]), ["name"], [input], new Work());
        Assert.Equal(ErrorId.UnwritableText, Assert.Throws<SignFullException>(() => table.Write("Łódź")).Id);
    }

    [Theory]
    [InlineData("=1+1", true)]
    [InlineData("@SUM(A1)", true)]
    [InlineData("+47 22-33", true)]
    [InlineData("-2+3", true)]
    [InlineData("\t=1", true)]
    [InlineData("-1.5e3", false)]
    [InlineData("-", false)]
    [InlineData("a=b", false)]
    public void WarnsOfFormulasOrEscapesThem(string text, bool isFormula)
    {
        _desk.Write(new(_desk["plain.csv"]), ["id", "text"], [1, text]);
        _desk.Write(new(_desk["safe.csv"]) { EscapeFormulas = true }, ["id", "text"], [1, text]);
        Assert.Equal(isFormula ? 1 : 0, _desk.Listener.Warnings.Count);
        Assert.Equal(text, _desk.Read("plain.csv").Cells[0][1]);
        Assert.Equal(isFormula ? "'" + text : text, _desk.Read("safe.csv").Cells[0][1]);
    }

    public void Dispose() => _desk.Dispose();
}
