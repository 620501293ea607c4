using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Core.Tests;

public sealed class DecisionWriterTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("signfull-decisions-");

    private string Answers => Path.Combine(_folder.FullName, "answers.csv");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void AwkwardIdsComeBackExactlyAndAreSafeInASpreadsheet()
    {
        string[] ids =
            ["0", "5", "007", "=1+1", "-1", "1E5", "12345678901", "a,\"b\";c", "two\nlines", "Zoë 東京", "id:5",
                "100%25", " ", ""];
        Array.ForEach(ids, id => new DecisionWriter(Answers).Add(new(id, "1", IsSame: true)));

        Assert.Equal(ids, Read().Select(line => line.Id));
        Assert.All(File.ReadAllLines(Answers).Skip(1),
            line => Assert.Matches(@"^(0|5|id:[\w%.-]*),1,Duplicate,1$", line));
    }

    [Fact]
    public void AFileKeepsItsColumnsDelimiterAndEncoding()
    {
        File.WriteAllText(Answers, "RowId;KeeperId;Note\r\nid:7;Zoë;asked Ann", Encoding.Unicode);
        new DecisionWriter(Answers).Add(new("A", "2", IsSame: true));

        const string Expected = "RowId;KeeperId;Note;Decision;SignFullFormat\r\n"
            + "id:7;Zoë;asked Ann;NotDuplicate;\r\n"
            + "id:A;2;;Duplicate;1\r\n";
        Assert.Equal(
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Expected)], File.ReadAllBytes(Answers));
        Assert.Equal([("id:7", "Zoë", false), ("A", "2", true)], Read());
    }

    [Fact]
    public void TakingALineBackLeavesThoseThatOthersAdded()
    {
        var writer = new DecisionWriter(Answers);
        writer.Add(new("1", "2", IsSame: true));
        new DecisionWriter(Answers).Add(new("3", "4", IsSame: false));
        writer.Remove(new("1", "2", IsSame: true));
        Assert.Equal([("3", "4", false)], Read());

        writer.Remove(new("3", "4", IsSame: false));
        writer.Add(new("5", "6", IsSame: true));
        Assert.Equal([("5", "6", true)], Read());
    }

    [Fact]
    public void AFileWithABadLineIsLeftAlone()
    {
        const string Text = "RowId,KeeperId\n1,2\n3,4\n5,6,7\n";
        File.WriteAllText(Answers, Text);
        Assert.Throws<SignFullException>(() => new DecisionWriter(Answers).Add(new("8", "9", IsSame: true)));
        Assert.Equal(Text, File.ReadAllText(Answers));
    }

    private (string Id, string OtherId, bool IsSame)[] Read() =>
        [.. DecisionFile.Read([Answers], new Work()).Select(line => (line.Id, line.OtherId, line.IsSame))];
}
