using System.Globalization;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

public class BindingTests
{
    private const string People = "ID,Name,City,Country\n007,Ann,Oslo,NO\n";

    private static readonly ReadOptions NameAndCity = new() { Expected = new(RowKind.Text, ["Name", "City"], 0) };
    private static readonly ReadOptions XAndY = new() { Expected = new(RowKind.Vector, ["X", "Y"], 2) };

    [Fact]
    public void OptionsChooseTheColumnsInAnyCase()
    {
        Assert.Equal(["007"], Reading.Of(People).Ids);
        Assert.Equal(["Ann|Oslo|NO"], Reading.Of(People, options: new() { Property = ["*"] }).Texts);
        Assert.Equal(["Oslo|NO|Ann"], Reading.Of(People, options: new() { Property = ["c*", "NAME", "city"] }).Texts);
        Assert.Equal(["Ann"], Reading.Of(People, options: new() { ExcludeProperty = ["C*"] }).Texts);
        Assert.Equal(["007|Oslo"], Reading.Of(People, options: new() { IdProperty = "name", KeyColumns = ["country"] }).Texts);
        Assert.Equal(["NO"], Reading.Of(People, options: new() { Property = ["Country"], KeyColumns = ["Country"] }).Texts);
    }

    [Fact]
    public void AMissingColumnIsRefusedWithTheOnesThereAre()
    {
        ReadOptions[] wrong = [new() { Property = ["Town"] }, new() { Property = ["T*"] }, new() { ExcludeProperty = ["Town"] }, new() { IdProperty = "Town" }, new() { KeyColumns = ["Town"] }];
        Assert.All(wrong, options => Assert.Contains("'City'", Reading.Refused(ErrorId.ColumnNotFound, () => Reading.Of(People, options: options)).Message));
        Reading.Refused(ErrorId.ColumnNotFound, () => Reading.Of("Id,Name\n", options: wrong[0]));
        Assert.Equal(["Ann|Oslo|NO"], Reading.Of(People, options: wrong[2] with { IsSecondInput = true }).Texts);
        Reading.Refused(ErrorId.NothingToCompare, () => Reading.Of("Id\n1\n"));
    }

    [Fact]
    public void ManyNumbersAreAVectorAndTheRestIsLeftOut()
    {
        var read = Reading.Of("id,word,a,b,c,d,e,f,g,h\n1,x,1,2,3,4,5,6,7,8\n2,y,1,2,oops,4,5,6,7,8\n");
        Assert.Equal((RowKind.Vector, 8), (read.Layout.Kind, read.Layout.Dimension));
        Assert.Contains("'word'", Assert.Single(read.Warnings));
        Assert.Matches("Row 2 .*line 3 .*column 'c'", Assert.Single(read.Errors).Message);
        Assert.True(read.Batches[0].IsUnreadable(1));
    }

    [Theory]
    [InlineData("Name,Tags\nAnn,\"[1,2]\"\nBob,\nCy,\n")]
    [InlineData("Name,Tags\nAnn,\"[1,2]\"\nBob,\"[1,2,3]\"\nCy,\"[1,2,3,4]\"\n")]
    [InlineData("Number,Street\n1,High St\n3,4\n")]
    public void SomeNumbersDoNotMakeRowsVectors(string text) => Assert.Equal(RowKind.Text, Reading.Of(text).Layout.Kind);

    [Fact]
    public void LikelySlipsAreWarnedOf()
    {
        ReadOptions asVector = new() { As = RowKind.Vector };
        Assert.Contains("'label'", Assert.Single(Reading.Of("label,x,y\n1,2,3\n", options: asVector).Warnings));
        Assert.Contains("-Delimiter", Assert.Single(Reading.OfObjects(["a;b"], [["x;y"]]).Warnings));
        Assert.Contains("no header", Assert.Single(Reading.OfObjects(["0.5", "2"], [["1", "2"]], asVector).Warnings));
        Assert.Contains("id column", Assert.Single(Reading.OfFiles(["Id,Name\n1,Ann\n", "Name\nBob\n"]).Warnings));
    }

    [Fact]
    public void AFewNumbersNeedAKind()
    {
        const string Text = "Phone,Zip\n5551234,02134\n";
        Assert.Contains("-As", Reading.Refused(ErrorId.AmbiguousRowKind, () => Reading.Of(Text)).Message);
        Assert.Equal(["5551234|02134"], Reading.Of(Text, options: new() { As = RowKind.Text }).Texts);
        Assert.Equal([[5551234, 2134]], Reading.Of(Text, options: new() { Dimension = 2 }).Vectors);
        Reading.Refused(ErrorId.DimensionMismatch, () => Reading.Of(Text, options: new() { Dimension = 3 }));
        Reading.Refused(ErrorId.ConflictingParameters, () => Reading.Of(Text, options: new() { Dimension = 2, As = RowKind.Text }));
    }

    [Fact]
    public void AHugeDimensionIsRefusedBeforeAnythingIsAllocatedForIt() =>
        Reading.Refused(ErrorId.DimensionMismatch, () => Reading.Of("[1,2]", ".json", new() { Dimension = int.MaxValue }));

    [Fact]
    public void ExpectedColumnsBindByName()
    {
        Assert.Equal(["Ann|Oslo"], Reading.Of("CITY,Other,name\nOslo,x,Ann\n", options: NameAndCity).Texts);
        Assert.Equal(["Ann|Oslo"], Reading.Of(People, options: NameAndCity with { Property = ["City", "Name"] }).Texts);
        Assert.Equal([[1, 2]], Reading.Of("Y,X\n2,1\n", options: XAndY).Vectors);
    }

    [Fact]
    public void ExpectedColumnsBindByPositionWhereNamesAreAbsentOrListed()
    {
        Assert.Equal(["Ann|Oslo"], Reading.Of("Town,Who\nOslo,Ann\n", options: NameAndCity with { Property = ["Who", "Town"] }).Texts);
        Assert.Equal(["Oslo|Ann"], Reading.Of(People, options: NameAndCity with { Property = ["City", "Name"], BindByPosition = true }).Texts);
        Assert.Equal([[5, 3]], Reading.Of("5,3\n", options: XAndY).Vectors);
        Assert.Equal([[5, 3]], Reading.Of("Id,V\n1,\"[5,3]\"\n", options: XAndY).Vectors);
        Assert.Equal(["Ann"], Reading.Of("Ann\n", ".txt", new() { Expected = new(RowKind.Text, ["Name"], 0) }).Texts);
    }

    [Fact]
    public void ColumnsThatCannotBeLinedUpAreRefused()
    {
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.Of("Town,Who\nOslo,Ann\n", options: NameAndCity));
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.Of("City,Who\nOslo,Ann\n", options: NameAndCity with { Property = ["City", "Who"] }));
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.Of(People, options: NameAndCity with { Property = ["Name", "Country"] }));
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.Of("X,Z\n1,2\n", options: XAndY));
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.Of("[1,2]", ".json", new() { Expected = new(RowKind.Text, ["Name"], 0) }));
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.Of(People, options: new() { Expected = new(RowKind.Vector, null, 3) }));
    }

    [Fact]
    public void LaterFilesLineUpWithTheFirst()
    {
        var read = Reading.OfFiles(["Name,City\nAnn,Oslo\n", "", "city;More;name\nRome;x;Bob\n"]);
        Assert.Equal(["Ann|Oslo", "Bob|Rome"], read.Texts);
        Assert.Equal(["1", "2"], read.Ids);
        Assert.Contains("'More'", Assert.Single(read.Warnings));
        Assert.Equal([[1.5, 2], [1.5, 2]], Reading.OfFiles(["X,Y\n1.5,2\n", "Y;X\n2;1,5\n"], new() { As = RowKind.Vector }).Vectors);
        Reading.Refused(ErrorId.ColumnMismatch, () => Reading.OfFiles(["Name,City\nAnn,Oslo\n", "Name,Town\nBob,Rome\n"]));
    }

    [Fact]
    public void ObjectsMayDifferInTheOrderAndPresenceOfProperties()
    {
        var read = Reading.Run(null, 1, reader =>
        {
            reader.Add(["A"], ["1a"], null);
            for (int i = 0; i < 1500; i++)
            {
                reader.Add(["b", "a"], ["2b", "2a"], null);
            }

            reader.Add(["Late", "B"], ["x", "3b"], null);
        });
        Assert.Equal(["1a|", "2a|2b", "|3b"], read.Texts.Distinct());
        Assert.Contains("'Late'", Assert.Single(read.Warnings));
    }

    [Fact]
    public void RepeatedIdsAreKeptAndWarnedOfOnce()
    {
        var read = Reading.Of("Id,Name\n1,a\n1,b\n1,c\n");
        Assert.Equal(["1", "1", "1"], read.Ids);
        Assert.Single(read.Warnings);
    }

    [Fact]
    public void ValuesBecomeTheSameTextInAnyCulture()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.DateTimeFormat.TimeSeparator) = (",", ".");
        CultureInfo.CurrentCulture = odd;
        try
        {
            object[] row = [2.5, 1.50m, new DateTime(2024, 2, 1), new DateTime(2024, 2, 1, 13, 5, 0), new object[] { "a", 0.5f, "b" }, DBNull.Value];
            Assert.Equal(["2.5|1.50|2024-02-01|2024-02-01T13:05:00|a 0.5 b|"], Reading.OfObjects(["A", "B", "C", "D", "E", "F"], [row]).Texts);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
