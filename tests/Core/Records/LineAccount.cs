using System.Collections;
using System.Globalization;
using System.Text.RegularExpressions;
using SignFull.Core.Records;

namespace SignFull.Core.Tests.Records;

/// <summary>
/// The reader's invariant: every line of the input is in a returned row, or is named in a message.
/// Inputs carry tags, words such as Qbcz that each occur once, by which a line is known again.
/// </summary>
internal static partial class LineAccount
{
    /// <summary>A word with no digit, so that it sways no guess about headers.</summary>
    public static string Tag(int number) =>
        $"Q{string.Concat(number.ToString(CultureInfo.InvariantCulture).Select(digit => (char)(digit - '0' + 'a')))}z";

    /// <summary>
    /// The tags of a text that are in no row and no column's name, and whose lines no
    /// message names.
    /// </summary>
    public static List<string> Lost(string text, Reading read, IEnumerable<string> columns)
    {
        IEnumerable<string> cells = read.Batches
            .SelectMany(batch => Enumerable.Range(0, batch.Count).SelectMany(row => CellsOf(batch, row)));
        HashSet<string> returned = [.. cells.Concat(columns).SelectMany(TagsIn)];
        (int First, int Last)[] skipped = [.. read.Warnings
            .Select(warning => Skipped().Match(warning)).Where(match => match.Success)
            .Select(match => (Number(match.Groups[1].Value),
            Number(match.Groups[match.Groups[2].Success ? 2 : 1].Value)))];
        return [.. text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None)
            .Where((_, index) => !skipped.Any(range => index + 1 >= range.First && index + 1 <= range.Last))
            .SelectMany(TagsIn).Where(tag => !returned.Contains(tag))];
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static IEnumerable<string> TagsIn(string text) =>
        Tags().Matches(text).Select(match => match.Value);

    private static IEnumerable<string> CellsOf(RowBatch batch, int row) =>
        Enumerable.Range(0, batch.SourceColumns.Count)
            .SelectMany(column => Parts(batch.Value(row, column)))
            .Concat(row == 0 ? batch.SourceColumns : []);

    private static IEnumerable<string> Parts(object value) => value switch
    {
        IDictionary map => map.Keys.Cast<string>().Concat(map.Values.Cast<object>().SelectMany(Parts)),
        object[] items => items.SelectMany(Parts),
        _ => [InvariantText.Of(value)],
    };

    [GeneratedRegex("Q[a-j]+z")]
    private static partial Regex Tags();

    [GeneratedRegex(@"; lines? (\d+)(?: to (\d+))? (?:is|are) skipped")]
    private static partial Regex Skipped();
}
