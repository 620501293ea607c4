using System.Globalization;
using CsCheck;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Tests.Records;

public class NumberTests
{
    private static readonly ReadOptions AsVector = new() { As = RowKind.Vector };

    [Fact]
    public void EveryDoubleReadsBackExactly()
    {
        foreach (double value in Gen.OneOf(Gen.Long.Select(BitConverter.Int64BitsToDouble), Gen.Double[-1e4, 1e4]).Take(20_000).Where(double.IsFinite))
        {
            string text = value.ToString(CultureInfo.InvariantCulture);
            Assert.Equal((NumberProblem.None, value), (NumberText.Read(text, DecimalMark.Point, out double read), read));
            Assert.Equal((NumberProblem.None, value), (NumberText.Read(text.Replace('.', ','), DecimalMark.Comma, out read), read));
        }
    }

    [Theory]
    [InlineData(".", ",")]
    [InlineData(".", "'")]
    [InlineData(",", ".")]
    [InlineData(",", " ")]
    [InlineData(",", "\u202F")]
    public void ThousandsAreReadAndNeverMisread(string mark, string separator)
    {
        var format = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = separator };
        foreach ((double value, int places) in Gen.Select(Gen.Double[-9, 9], Gen.Int[0, 9], Gen.Int[0, 4], (x, power, places) => (x * Math.Pow(10, power), places)).Take(3000))
        {
            string text = value.ToString($"N{places}", format);
            double expected = double.Parse(text, NumberStyles.Number, format);
            Assert.Equal((NumberProblem.None, expected), (NumberText.Read(text, mark == "." ? DecimalMark.Point : DecimalMark.Comma, out double read), read));
            Assert.True(NumberText.Read(text, DecimalMark.None, out read) == NumberProblem.Ambiguous || read == expected, text);
        }
    }

    [Fact]
    public void NoiseIsANumberOnlyWhereTheRuntimeAgrees()
    {
        foreach (string text in Gen.String[Gen.Char["0019.eE+-x"], 0, 7].Take(50_000))
        {
            NumberStyles styles =
                NumberStyles.Float | (text.EndsWith('-') ? NumberStyles.AllowTrailingSign : 0);
            bool isNumber = double.TryParse(text, styles, CultureInfo.InvariantCulture, out double expected)
                && double.IsFinite(expected);
            Assert.True(isNumber == (NumberText.Read(text, DecimalMark.Point, out double read) == NumberProblem.None) && (!isNumber || read == expected), text);
        }
    }

    [Theory]
    [InlineData("2,5", "1.234", 2.5, 1234)]
    [InlineData("2.5", "1,234", 2.5, 1234)]
    [InlineData("1,234", "0,5", 1.234, 0.5)]
    [InlineData("1.234", "5.678", 1.234, 5.678)]
    [InlineData("1,5E3", "\u22122", 1500, -2)]
    [InlineData("12,34,567.5", "+.5", 1234567.5, 0.5)]
    public void TheOtherNumbersSettleTheDecimalMark(string x, string y, double first, double second) =>
        Assert.All(BothWays([[x, y]], AsVector), read => Assert.Equal([[first, second]], read().Vectors));

    [Theory]
    [InlineData("1.234", "de-DE", 1234)]
    [InlineData("1.234", "en-US", 1.234)]
    [InlineData("1,234", "fr", 1.234)]
    [InlineData("1,234", "", 1234)]
    public void AnAmbiguousNumberNeedsACulture(string text, string culture, double value)
    {
        Assert.All(BothWays([[text, "7"]], AsVector), read => Assert.Contains("-Culture", Reading.Refused(ErrorId.AmbiguousNumber, read).Message));
        Assert.All(BothWays([[text, "7"]], AsVector with { Culture = culture }), read => Assert.Equal([[value, 7]], read().Vectors));
    }

    [Fact]
    public void AnUnknownCultureIsRefused() => Reading.Refused(ErrorId.UnknownCulture, () => Reading.Of("", options: new() { Culture = "qq-nowhere" }));

    [Fact]
    public void TheOtherDecimalMarkIsABadRow() =>
        Assert.All(BothWays([["1.5", "0.5"], ["2,5", "1"]], AsVector), read => Assert.Equal([ErrorId.InvalidNumber], read().ErrorIds));

    [Theory]
    [InlineData(1010)]
    [InlineData(5000)]
    public void AMarkAfterTheSampleReadsTheSameInAnyBatch(int wholeRows) =>
        Assert.All(BothWays([.. Enumerable.Repeat<string[]>(["1", "2"], wholeRows), ["2,5", "1"], ["1.234", "1"]], AsVector), read =>
        {
            Reading rows = read();
            Assert.Equal([[2.5, 1], [0, 0]], rows.Vectors[^2..]);
            Assert.Equal([ErrorId.AmbiguousNumber], rows.ErrorIds);
        });

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("-inf")]
    [InlineData("1e999")]
    [InlineData("NULL")]
    public void AMissingNumberIsFilledInOnlyWhenAsked(string text)
    {
        string[][] rows = [["1", "2"], ["3", text]];
        Assert.All(BothWays(rows, AsVector), read => Assert.Equal([ErrorId.MissingValue], read().ErrorIds));
        Assert.All(BothWays(rows, AsVector with { MissingValue = -1 }), read => Assert.Equal([3, -1], read().Vectors[1]));
    }

    [Theory]
    [InlineData("[0.5, -2, 1.234]")]
    [InlineData("[0.5,-2,1.234]")]
    [InlineData("{0.5,-2,1.234}")]
    [InlineData("[ 5.0e-01 -2.\n  1.234 ]")]
    [InlineData("[[0.5, -2, 1.234]]")]
    [InlineData("[0,5; -2; 1,234]")]
    [InlineData("[0,5, -2, 1,234]")]
    [InlineData("[0,5 -2 1,234]")]
    public void ACellMayHoldAVector(string cell) => Assert.All(BothWays([["some words", cell]], new()), read => Assert.Equal([[0.5, -2, 1.234]], read().Vectors));

    [Fact]
    public void ABadVectorCostsOneRow()
    {
        Reading read = BothWays([["a", "[1, 2]"], ["b", "[1, 2, 3]"], ["c", "[1, x]"], ["d", ""], ["e", "[3, 4]"]], new())[0]();
        Assert.Equal([ErrorId.DimensionMismatch, ErrorId.InvalidNumber, ErrorId.DimensionMismatch], read.ErrorIds);
        Assert.Equal([[1, 2], [0, 0], [0, 0], [0, 0], [3, 4]], read.Vectors);
    }

    private static Func<Reading>[] BothWays(string[][] rows, ReadOptions options) =>
    [
        () => Reading.Of("X\tY\n" + string.Join('\n', rows.Select(row => $"\"{row[0]}\"\t\"{row[1]}\"")), options: options),
        () => Reading.OfObjects(["X", "Y"], rows, options),
    ];
}
