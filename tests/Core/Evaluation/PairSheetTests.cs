using SignFull.Core.Evaluation;
using SignFull.Core.Matching;

namespace SignFull.Core.Tests;

public class PairSheetTests
{
    [Theory]
    [InlineData("Jonathan Smith", "SMITH Jonathon", "Jonath[a]n Smith", "SMITH Jonath[o]n")]
    [InlineData("12 High St", "12 High Street North", "12 High [St]", "12 High [Street North]")]
    [InlineData("Thackeeray", "Thackeray", "Thacke[e]ray", "Thackeray")]
    [InlineData("1.5 L", "15 L", "[1.5] L", "[15] L")]
    [InlineData("two\r\nlines", "two\u202e lines", "two lines", "two lines")]
    public void DifferencesAreMarked(string left, string right, string markedLeft, string markedRight)
    {
        string line = Draw(80, 20, new Reason("C", left, right, "Typo", 1))[1];
        Assert.Equal([markedLeft, markedRight], line[1..].Split(["<>", " = "], StringSplitOptions.TrimEntries));
    }

    [Fact]
    public void NoLineIsWiderThanTheTerminalOrHoldsAControlCharacter()
    {
        string[] parts = ["a", "street", " ", "東京", "e\u0301", "😀", "\e[2J", "\n", "\ud800", "-", new string('w', 50)];
        var random = new Random(1);
        string Text() => string.Concat(random.GetItems(parts, random.Next(30)));
        for (int width = 30; width < 200; width++)
        {
            foreach (string line in Draw(width, 20, new Reason(Text(), Text(), Text(), "Different", -1)))
            {
                Assert.DoesNotContain(line, char.IsControl);
                Assert.InRange(line.Count(letter => letter == ' ') + Letter.Of(line.Replace(' ', '\u200b'))
                    .Sum(letter => letter.Width), 0, width - 1);
            }
        }
    }

    [Fact]
    public void TheLeastTellingColumnsGiveWayOnAShortScreen()
    {
        Reason[] columns =
        [
            new("Faint", "a", "a", "Same", 0.1), new("Name", "b", "b", "Same", 9),
            new("Key", "1", "2", Explanation.Ignored, 0),
            new("Half", "c", "", "Blank", -5), new("Born", "d", "e", "Different", -4), new("None", "", "", "Blank", 0),
        ];
        Assert.Equal(
            ["Row", "Name", "Born", "(3"], Draw(80, 4, columns).Select(line => line.TrimStart().Split(' ')[0]));
        Assert.Equal(6, new PairSheet(80, 4, hasColour: false).Draw(("", "Row 2"), columns, showsAll: true).Count);
    }

    private static List<string> Draw(int width, int height, params Reason[] columns) =>
        new PairSheet(width, height, hasColour: false).Draw(("Row 1", "Row 2"), columns, showsAll: false);
}
