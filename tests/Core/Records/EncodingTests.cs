using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

public class EncodingTests
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252);

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void FindsAUnicodeEncodingUnaided(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes("名前,都市\n" + string.Concat(Enumerable.Repeat("山田一郎😀,Köln\n", 5000)))];
        foreach (byte[] file in new[] { bytes, Reading.Gzip(bytes) })
        {
            var read = Reading.Of(file);
            Assert.Equal(["名前", "都市"], read.Layout.Columns);
            Assert.Equal(Enumerable.Repeat("山田一郎😀|Köln", 5000), read.Texts);
            Assert.Empty(read.Warnings);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30_000)]
    public void FallsBackToWindows1252HoweverLate(int plainRows)
    {
        var read = Reading.Of(Windows1252.GetBytes("Name\n" + string.Concat(Enumerable.Repeat("plain\n", plainRows)) + "Müller €5 CAFÉ’S\nJosé"));
        Assert.Equal(["Müller €5 CAFÉ’S", "José"], read.Texts.Skip(plainRows));
        Assert.Contains("-Encoding", Assert.Single(read.Warnings));
    }

    [Fact]
    public void AStrayByteDoesNotSpoilTheUtf8AfterIt()
    {
        var read = Reading.Of([.. Windows1252.GetBytes("Name\nJosé\n"), .. "Zürich\n東京"u8]);
        Assert.Equal(["José", "Zürich", "東京"], read.Texts);
        Assert.Single(read.Warnings);
    }

    [Fact]
    public void TakesTheEncodingThatIsGiven()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251);
        var read = Reading.Of(cyrillic.GetBytes("Name\nИван"), options: new() { Encoding = cyrillic });
        Assert.Equal(["Иван"], read.Texts);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void ReadsEveryMemberOfAGzipFile() =>
        Assert.Equal(["Ann", "Bob"], Reading.Of([.. Reading.Gzip([.. "Name\nAnn\n"u8]), .. Reading.Gzip([.. "Bob\n"u8])], ".csv.gz").Texts);

    [Fact]
    public void AGzipFileThatIsCutAnywhereIsRefused()
    {
        byte[] whole = Reading.Gzip(Encoding.UTF8.GetBytes("Name\n" + string.Join('\n', Enumerable.Range(0, 60).Select(i => $"row {i * 7919}"))));
        for (int length = 2; length < whole.Length; length++)
        {
            Reading.Refused(ErrorId.FileReadFailed, () => Reading.Of(whole[..length]));
        }
    }

    [Fact]
    public void ABinaryFileIsRefused()
    {
        Reading.Refused(ErrorId.NotATextFile, () => Reading.Of([.. Enumerable.Range(0, 3000).Select(i => (byte)Mix.At(1, (ulong)i))]));
    }

    [Theory]
    [InlineData(".csv", "Name\n")]
    [InlineData(".txt", "")]
    [InlineData(".json", "[\"")]
    public void ARowPastTheLimitIsRefused(string extension, string start)
    {
        byte[] million = Reading.Gzip(Encoding.ASCII.GetBytes(new string('a', 1_000_000)));
        byte[] file = [.. Reading.Gzip(Encoding.ASCII.GetBytes(start + "a")), .. Enumerable.Repeat(million, 40).SelectMany(member => member)];
        Reading.Refused(ErrorId.LimitExceeded, () => Reading.Of(file, extension));
    }

    [Fact]
    public void AFieldJustUnderTheLimitIsRead() =>
        Assert.Equal(InputLimits.RowLength - 4, Reading.Of($"Id,A\n1,\"{new string('a', InputLimits.RowLength - 4)}\"\n2,b").Batches[0].Text(0, 0).Length);

    [Fact]
    public void TooManyColumnsAreRefused() => Reading.Refused(ErrorId.LimitExceeded, () => Reading.Of("id" + new string(',', InputLimits.Columns)));
}
