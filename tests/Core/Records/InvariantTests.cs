using System.Text.RegularExpressions;
using CsCheck;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

/// <summary>
/// Generated files, untidy in every way at once, held to <see cref="LineAccount"/>. In
/// the patterns, @ becomes a tag.
/// </summary>
public class InvariantTests
{
    private static readonly ReadOptions AsText = new() { As = RowKind.Text };

    private static readonly Gen<string> Cell = Gen.OneOf(
        "@", "@", "@ @", "@, @", "\"@, @\"", "\"@\n@\"", "\"@", "@ 5\"", "\"@\" @",
        "", " ", "--", "----", "12", "2024", "2025", "(3.5)",
        "1/2/24", "N/A", "Name", "City", "id", "# @", "AB-1234", "(2 rows affected)", "Report of @");

    private static readonly Gen<string> LineEnd = Gen.OneOf("\n", "\r\n", "\r");

    private static readonly Gen<string> Table =
        from width in Gen.Int[1, 4]
        from delimiter in Gen.Char[",;|\t"]
        from lines in Gen.Frequency((5, Cell.Array[width]), (2, Cell.Array[0, 5])).Array[1, 9]
        from end in LineEnd
        select Tagged(string.Join(end, lines.Select(cells => string.Join(delimiter, cells))));

    private static readonly Gen<string> Record = Gen.OneOf(
        "{'name':'@'}", "{'id':'@','name':'@'}", "{'name':'@','NAME':'@'}",
        "{'Value':'@','home':{'city':'@'}}", "{'':'@','x':NaN}",
        "{'name':'@','tags':[{'a':'@'},'@']}", "{}", "null", "'@'");

    [Theory]
    [InlineData(".csv")]
    [InlineData(".txt")]
    public void EveryLineOfATableIsInARowOrNamed(string extension) =>
        Table.Check(1500, text => AssertNoneLost(text, extension));

    [Fact]
    public void EveryAdviceAboutTheHeaderWorks() => Table.Check(1000, text =>
    {
        IEnumerable<Match> advice = (TryRead(text, ".csv", AsText)?.Warnings ?? [])
            .SelectMany(warning => Regex.Matches(warning, @"-HeaderRow (\d+)"));
        foreach (int row in advice.Select(match => int.Parse(match.Groups[1].Value, null)))
        {
            if (TryRead(text, ".csv", AsText with { HeaderRow = row }) is { } read)
            {
                string below =
                    string.Join('\n', text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None).Skip(row - 1));
                Assert.DoesNotContain(read.Warnings, warning => warning.Contains("-HeaderRow"));
                Assert.Empty(LineAccount.Lost(below, read, read.Columns));
            }
        }
    });

    [Theory]
    [InlineData(".jsonl")]
    [InlineData(".json")]
    public void EveryJsonLineIsInARow(string extension)
    {
        Gen<string> broken = Gen.Select(Record, Gen.Int[0, 30],
            (record, length) => record[..Math.Min(length, record.Length)]);
        Gen<string> line =
            Gen.Frequency((6, Record), (1, broken), (1, Gen.Select(Record, Record, string.Concat)));
        Gen.Select(line.Array[2, 8], LineEnd, (lines, end) => Json(string.Join(end, lines)))
            .Check(700, text => AssertNoneLost(text, extension));
    }

    [Fact]
    public void EveryRecordOfAWrapperIsInARow()
    {
        Gen<string> beside =
            Gen.OneOf("", "'count':2,", "'id':7,", "'links':[{'rel':'next'}],", "'meta':{'page':[1,2]}\n,");
        Gen<string> gap = Gen.OneOf("", " ", "\n", "\r\n\r\n");
        Gen.Select(beside, Gen.OneOf("data", "items", "people"), Record.Array[0, 8], gap, gap,
                (other, name, records, before, after) =>
                {
                    string items = string.Join($"{before},{after}", ["{'a':'@'}", "{'a':'@'}", .. records]);
                    return Json($"{{{other}'{name}':[{after}{items}{before}]}}");
                })
            .Check(700, text =>
            {
                var read = Reading.Of(text, ".json", AsText);
                Assert.Empty(read.Errors);
                Assert.Empty(LineAccount.Lost(text, read, []));
                Assert.True(read.Cells.Length > 1 || read.Warnings.Exists(warning => warning.Contains("-JsonPath")),
                    "The wrapper is silently one row.");
            });
    }

    [Fact]
    public void EveryLibsvmLineIsInARow() =>
        Gen.Select(
                Gen.OneOf("@ 1:2", "1 3:1 2:5", "@", "1 @", "1 0:1 @:2", "", " ", "1 1:1 1:@", "qid:3 @").Array[1, 8],
                LineEnd,
                (lines, end) => Tagged(string.Join(end, lines)))
            .Check(300, text => Assert.Empty(LineAccount.Lost(text, Reading.Of(text, ".svm"), [])));

    private static string Json(string pattern) => Tagged(pattern.Replace('\'', '"'));

    private static string Tagged(string pattern)
    {
        int number = 0;
        return Regex.Replace(pattern, "@", _ => LineAccount.Tag(number++));
    }

    private static void AssertNoneLost(string text, string extension)
    {
        if (TryRead(text, extension, AsText) is { } read)
        {
            Assert.Empty(LineAccount.Lost(text, read, read.Columns));
        }
    }

    /// <summary>
    /// Null where the whole file is refused for a reason that such files can give.
    /// </summary>
    private static Reading TryRead(string text, string extension, ReadOptions options)
    {
        try
        {
            return Reading.Of(text, extension, options);
        }
        catch (SignFullException e) when (e.Id is ErrorId.NothingToCompare or ErrorId.InvalidJson)
        {
            return null;
        }
    }
}
