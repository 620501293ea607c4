using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Features;

public class CleaningTests
{
    private static readonly ColumnCleaning Known = new() { DropsKnown = true };

    [Theory]
    [InlineData("Cola 1.5L", "Cola 15L")]
    [InlineData("10.1.11.5", "10.11.1.5")]
    [InlineData("Flat 1, 23 High St", "Flat 12, 3 High St")]
    [InlineData("Flat 1 23 High St", "Flat 12 3 High St")]
    [InlineData("1/23 High St", "12/3 High St")]
    [InlineData("(84.10)", "84.10")]
    [InlineData("310.75-", "310.75")]
    [InlineData("-$45.00", "$45.00")]
    [InlineData("at -5 C", "at 5 C")]
    [InlineData("12.50", "1250")]
    [InlineData("1/12/2021", "11/2/2021")]
    public void TellsNumbersApart(string one, string other) => Assert.InRange(Cosine(one, other), 0, 0.9);

    [Theory]
    [InlineData("Cola 1.5L", "Cola 1.5 L")]
    [InlineData("Cola 1,5 l", "Cola 1.5L")]
    [InlineData("1,250.00", "1250")]
    [InlineData("1.250,50", "1250.5")]
    [InlineData("(84.10)", "-84.1")]
    [InlineData("555-123-4567", "555 1234567")]
    [InlineData("555.123.4567", "5551234567")]
    [InlineData("3/4/2021", "03/04/2021")]
    public void KnowsOneNumberInTwoSpellings(string one, string other) => Assert.InRange(Cosine(one, other), 0.98, 1);

    [Theory]
    [InlineData("N/A", true)]
    [InlineData("Not Provided", true)]
    [InlineData("Address not provided", true)]
    [InlineData("k.A.", true)]
    [InlineData("--", true)]
    [InlineData("000-000-0000", true)]
    [InlineData("no-email@example.com", true)]
    [InlineData("Na", false)]
    [InlineData("Nan", false)]
    [InlineData("0", false)]
    [InlineData("0.00", false)]
    [InlineData("nora@example.com", false)]
    public void KnowsFillers(string value, bool isFiller) => Assert.Equal(isFiller, Known.Apply(value).IsEmpty);

    [Theory]
    [InlineData("2024-10-16T19:31:32Z ERROR [req e35c5844-ede4-42fd-9d08-bb6c238ea0ca] disk 3 full",
        "ERROR [req ] disk 3 full")]
    [InlineData("Jan  5 03:04:05 web01 sshd[4412]: session=a8Kx91 took 12 ms", "web01 sshd[ ]: session= took")]
    public void MasksStamps(string line, string left) =>
        Assert.Equal(left, string.Join(' ', Stamps.Remove(line).Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    [Fact]
    public void CutsAFooterButNeverAWholeText()
    {
        const string Footer = "This e-mail is confidential and meant for its addressee. Delete it if that is not you.";
        Assert.Equal("Tray two is stuck.", Known.Apply($"Tray two is stuck. {Footer}").ToString());
        Assert.Equal(Footer, Known.Apply(Footer).ToString());
    }

    [Fact]
    public void ACleaningIsSavedWithItsMap()
    {
        var rows = RowBatch.FromText(["Text"], [["1.5 L"], ["ask Ann"]]);
        using var stream = new MemoryStream();
        Fit(rows, TextCleaning.WithBlanks(["Ask Ann"], 1)).Write(new BinaryWriter(stream));
        stream.Position = 0;
        VectorBatch vectors = FeatureMap.Read(new BinaryReader(stream)).Apply(rows);
        Assert.Equal([false, true], [vectors.IsBlank(0), vectors.IsBlank(1)]);
    }

    private static FeatureMap Fit(RowBatch rows, TextCleaning cleaning)
    {
        var fitter = new FeatureFitter(new() { Cleaning = cleaning }, new Work());
        fitter.Add(rows);
        return fitter.Finish();
    }

    private static double Cosine(string one, string other)
    {
        var rows = RowBatch.FromText(["Text"], [[one], [other]]);
        VectorBatch vectors = Fit(rows, TextCleaning.NumbersOnly).Apply(rows);
        return vectors.Cosine(0, vectors, 1);
    }
}
