using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;

namespace SignFull.Core.Records.Csv;

/// <summary>
/// Cuts a file into chunks of whole rows and mends their quotes. Sep takes every quote to open or
/// close a field, so the one in <c>5" disk</c> would swallow the rows after it.
/// </summary>
internal sealed class CsvCutter(TextWindow window, char delimiter)
{
    private const int NeedMore = -1;

    private enum Closing
    {
        /// <summary>The field ends at its closing quote.</summary>
        Clean,

        /// <summary>More text follows the closing quote, on the line where the field began.</summary>
        Early,
        Never,
        NotInSight,
    }

    /// <summary>Whether a line of TSV has all the tabs of a row, and no more.</summary>
    private enum Tabs
    {
        Other,
        All,
        AllWithPairedQuotes,
    }

    /// <summary>Is told how each field uses quotes, for a sample.</summary>
    public QuoteTally? Tally { get; init; }

    /// <summary>
    /// Is told of quoted fields that span lines. Null while the columns are not known.
    /// </summary>
    public JoinedRows? Joined { get; init; }

    /// <summary>
    /// Above zero for a TSV file that may have been written with no thought for quotes,
    /// as many are.
    /// </summary>
    public int TabsInRow { get; init; }

    /// <summary>
    /// The file has shown that it was, so no quote encloses anything on a line that has
    /// its tabs.
    /// </summary>
    public bool QuotesAreText { get; init; }

    /// <summary>
    /// Whether to leave out the "(12 rows affected)" with which SQL Server's tools close
    /// their output.
    /// </summary>
    public bool SkipsRowCounts { get; init; }

    /// <summary>Where those were.</summary>
    public PlaceList RowCounts { get; } = new("line");

    /// <summary>
    /// The next rows that are not blank; none, if blank lines fill the length. The window
    /// stays where it is.
    /// </summary>
    public CsvChunk Cut(int maxRows, int maxLength)
    {
        var chunk = new CsvChunk(delimiter);
        chunk.EndLine = window.Line;
        while (chunk.Lines.Count < maxRows && chunk.SourceLength < maxLength && TryAddRow(chunk))
        {
            chunk.EndLine++;
        }

        Joined?.RowCount += chunk.Lines.Count;
        return chunk;
    }

    private static bool IsRowCount(ReadOnlySpan<char> line) =>
        line is ['(', >= '0' and <= '9', .., ')']
        && line[1..].TrimStart("0123456789") is " rows affected)" or " row affected)" or " row(s) affected)";

    /// <summary>
    /// Takes the row or blank line at which the chunk ends, and leaves the chunk's line
    /// on its last.
    /// </summary>
    private bool TryAddRow(CsvChunk chunk)
    {
        (int start, long line) = (chunk.SourceLength, chunk.EndLine);
        if (!window.FindLine(start, out ReadOnlySpan<char> text, out int next))
        {
            return false;
        }

        int written = chunk.Text.Count, breaks = 0;
        if (text.Contains('"'))
        {
            Tabs tabs = TabsOf(text);
            if (QuotesAreText && tabs != Tabs.Other)
            {
                chunk.AddLiteralRow(text);
            }
            else
            {
                next = AddQuotedRow(start, line, tabs, chunk, out breaks);
            }
        }
        else if (SkipsRowCounts && IsRowCount(text))
        {
            RowCounts.Add(line);
        }
        else if (!text.IsWhiteSpace() || text.Contains(delimiter))
        {
            chunk.Text.Add(text);
        }

        if (chunk.Text.Count > written)
        {
            chunk.Text.Add(chunk.Text.Count - written <= InputLimits.RowLength ? '\n' : throw window.RowTooLong(start));
            chunk.Lines.Add(line);
        }

        (chunk.SourceLength, chunk.EndLine) = (next, line + breaks);
        return true;
    }

    private Tabs TabsOf(ReadOnlySpan<char> line) =>
        TabsInRow == 0 || line.Count('\t') != TabsInRow ? Tabs.Other
        : line.Count('"') % 2 == 0 ? Tabs.AllWithPairedQuotes
        : Tabs.All;

    /// <returns>The offset of the next row.</returns>
    private int AddQuotedRow(int start, long line, Tabs tabs, CsvChunk chunk, out int breaks)
    {
        int written = chunk.Text.Count, next;
        while ((next = CopyQuotedRow(start, line, tabs, chunk, out breaks)) == NeedMore)
        {
            chunk.Text.Count = written;
            int pending = window.Text.Length - start;
            window.Extend(pending <= 2 * InputLimits.RowLength ? pending : throw window.RowTooLong(start));
        }

        return next;
    }

    private int CopyQuotedRow(int start, long line, Tabs tabs, CsvChunk chunk, out int breaks)
    {
        ReadOnlySpan<char> text = window.Text;
        int copied = start, at = start;
        bool isUnclosed = false, joinsRows = false;
        breaks = 0;

        // Each turn starts at the start of a field or at the delimiter before it, and gets past one field with quotes.
        while (true)
        {
            int quote = at + 1 < text.Length && text[at] == delimiter && text[at + 1] == '"' ? at + 1 : Find(text, at, '"');
            if (quote == text.Length || text[quote] != '"')
            {
                at = quote;
                break;
            }

            int field = quote > at && text[quote - 1] == delimiter ? quote : at + text[at..quote].LastIndexOf(delimiter) + 1;
            int from = quote;
            if (field == quote || !text[field..quote].ContainsAnyExcept(' '))
            {
                Closing closing = FindClosing(text, quote, out int close, out at, out bool hasBreak);
                if (closing == Closing.NotInSight)
                {
                    return NeedMore;
                }

                // In TSV, quotes give way where taking them at their word would spoil a whole row.
                bool eatsTab = tabs == Tabs.AllWithPairedQuotes && !hasBreak
                    && text[quote..close].Contains('\t');
                bool isCharacter = tabs != Tabs.Other && breaks == 0
                    && (closing == Closing.Never || eatsTab);
                if (closing == Closing.Clean && !isCharacter)
                {
                    Tally?.AddEnclosed(text[(quote + 1)..close]);
                    breaks += hasBreak ? TextWindow.CountBreaks(text[quote..close]) : 0;
                    joinsRows |= hasBreak && Joined?.LooksLikeRows(text[(quote + 1)..close]) == true;
                    continue;
                }

                isUnclosed |= closing == Closing.Never && !isCharacter;
                from = closing == Closing.Early && !isCharacter ? close : quote;
            }

            // Quotes that do not enclose their whole field are characters of it: 5" disk, "Big" Joe.
            at = Find(text, from, delimiter);
            chunk.Text.Add(text[copied..field]);
            chunk.AddQuoted(text[field..at]);
            Tally?.AddLoose();
            copied = at;
        }

        if (at + 1 >= text.Length && !window.AtEnd)
        {
            return NeedMore;
        }

        chunk.Text.Add(text[copied..at]);
        if (isUnclosed)
        {
            chunk.Faults.Add(new RowFault(chunk.Lines.Count, ErrorId.UnclosedQuote,
                FormattableString.Invariant($"A field opens with a quote that is not closed (within the limit of {InputLimits.RowLength:N0} characters). Close it, and double any quote inside it.")));
        }

        if (breaks > 0)
        {
            chunk.LastLines[chunk.Lines.Count] = line + breaks;
        }

        if (joinsRows)
        {
            Joined!.Add(line, line + breaks);
        }

        return at == text.Length ? at : at + (text[at..] is ['\r', '\n', ..] ? 2 : 1);
    }

    /// <param name="end">For a clean closing, the offset of the delimiter or line break after it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Closing FindClosing(ReadOnlySpan<char> text, int open, out int close, out int end, out bool hasBreak)
    {
        hasBreak = false;
        for (close = open + 1; ; close += 2)
        {
            close = Find(text, close, '"');
            if (close < text.Length && text[close] != '"')
            {
                hasBreak = true;
                close = text[close..].IndexOf('"') is >= 0 and int offset ? close + offset : text.Length;
            }

            end = close + 1;
            if (close == text.Length)
            {
                return window.AtEnd || close - open > InputLimits.RowLength ? Closing.Never : Closing.NotInSight;
            }

            if (end == text.Length || text[end] != '"')
            {
                break;
            }
        }

        while (end < text.Length && text[end] == ' ' && delimiter != ' ')
        {
            end++;
        }

        // A quote on a later line that does not end a field opens one there: this field was never closed.
        return end == text.Length ? (window.AtEnd ? Closing.Clean : Closing.NotInSight)
            : text[end] == delimiter || text[end] is '\n' or '\r' ? Closing.Clean
            : hasBreak ? Closing.Never : Closing.Early;
    }

    /// <summary>The offset of a character or of the end of the line, whichever comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Find(ReadOnlySpan<char> text, int from, char wanted) =>
        text[from..].IndexOfAny(wanted, '\n', '\r') is >= 0 and int offset ? from + offset : text.Length;
}
