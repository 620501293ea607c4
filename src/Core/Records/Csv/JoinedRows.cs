using SignFull.Core.Common;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records.Csv;

/// <summary>
/// Two stray quotes make valid CSV of several rows: one field that runs over their lines. The lines
/// inside it then still have a row's delimiters, and so do its first and last line taken together.
/// </summary>
/// <param name="isSpaced">
/// The file puts a space after its delimiters, so that this is no sign of running text.
/// </param>
internal sealed class JoinedRows(char delimiter, int width, bool isSpaced)
{
    // In a list, only their rarity tells stray quotes from a note of several lines.
    private const int RowsForEachStray = 20;

    private readonly PlaceList _suspects = new("Line");

    /// <summary>How many rows the file has had.</summary>
    public long RowCount { get; set; }

    /// <param name="field">What is between the quotes, with a line break in it.</param>
    public bool LooksLikeRows(ReadOnlySpan<char> field)
    {
        // A program that doubled the quotes inside a field meant it as one.
        (int lines, int exact, int near) = Count(field);
        bool isEscaped = field.Count('"') > 2 * field.Count([delimiter, '"', '"']);
        return width == 1 ? !isEscaped : exact == lines || (!isEscaped && near > 0 && 2 * near >= lines);
    }

    public void Add(long firstLine, long lastLine) => _suspects.Add(firstLine, lastLine);

    public void Warn(string path, Work work)
    {
        if (_suspects.Count > 0 && (width > 1 || _suspects.Count <= 1 + (RowCount / RowsForEachStray)))
        {
            string rows = _suspects.Count == 1 ? "one row" : "one row each time";
            work.Warn($"{_suspects} of '{path}' are read as {rows}, "
                + "because a quoted field spans them, but they look like rows of their own. "
                + "If they are, remove or double the quote on the first.");
        }
    }

    /// <returns>
    /// The lines that are not blank; those with just a row's delimiters; those with about
    /// as many, outside running text.
    /// </returns>
    private (int Lines, int Exact, int Near) Count(ReadOnlySpan<char> field)
    {
        int firstEnd = field.IndexOfAny('\n', '\r'), lastStart = field.LastIndexOfAny('\n', '\r') + 1;
        (int lines, int exact, int near) = (0, 0, 0);
        Add(string.Concat(field[..firstEnd], "\n", field[lastStart..]));
        ReadOnlySpan<char> middle = field[firstEnd..lastStart];
        foreach (Range line in middle.SplitAny('\n', '\r'))
        {
            if (!middle[line].IsWhiteSpace())
            {
                Add(middle[line]);
            }
        }

        return (lines, exact, near);

        void Add(ReadOnlySpan<char> line)
        {
            int all = line.Count(delimiter), tight = isSpaced ? all : all - line.Count([delimiter, ' ']);
            bool isOnlyAtEnd = tight == 1
                && (line[^1] == delimiter || line.Contains([delimiter, '\n'], StringComparison.Ordinal));
            lines++;
            exact += all == width - 1 ? 1 : 0;
            near += tight > 0 && !isOnlyAtEnd && Math.Abs(tight - (width - 1)) <= 1 + (width / 8) ? 1 : 0;
        }
    }
}
