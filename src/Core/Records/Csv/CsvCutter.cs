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

    /// <summary>The next rows that are not blank. The window stays where it is.</summary>
    public CsvChunk Cut(int maxRows, int maxLength)
    {
        var chunk = new CsvChunk(delimiter);
        int start = 0;
        long line = window.Line;
        while (chunk.Lines.Count < maxRows && (start < maxLength || chunk.Lines.Count == 0) && window.FindLine(start, out ReadOnlySpan<char> text, out int next))
        {
            int written = chunk.Text.Count, breaks = 0;
            if (text.Contains('"'))
            {
                while ((next = CopyQuotedRow(start, chunk, out breaks)) == NeedMore)
                {
                    chunk.Text.Count = written;
                    int pending = window.Text.Length - start;
                    window.Extend(pending <= 2 * InputLimits.RowLength ? pending : throw window.RowTooLong(start));
                }
            }
            else if (!IsFiller(text))
            {
                chunk.Text.Add(text);
            }

            if (chunk.Text.Count > written)
            {
                chunk.Text.Add(chunk.Text.Count - written <= InputLimits.RowLength ? '\n' : throw window.RowTooLong(start));
                chunk.Lines.Add(line);
            }

            (start, line) = (next, line + breaks + 1);
        }

        (chunk.SourceLength, chunk.EndLine) = (start, line);
        return chunk;
    }

    /// <summary>A blank line, or the "(12 rows affected)" with which SQL Server's tools close their output.</summary>
    private bool IsFiller(ReadOnlySpan<char> line) => line is ['(', >= '0' and <= '9', .., ')']
        ? line[1..].TrimStart("0123456789") is " rows affected)" or " row affected)" or " row(s) affected)"
        : line.IsWhiteSpace() && !line.Contains(delimiter);

    /// <returns>The offset of the next row.</returns>
    private int CopyQuotedRow(int start, CsvChunk chunk, out int breaks)
    {
        ReadOnlySpan<char> text = window.Text;
        int copied = start, at = start;
        bool isUnclosed = false;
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
            int close = -1;
            if (field == quote || !text[field..quote].ContainsAnyExcept(' '))
            {
                Closing closing = FindClosing(text, quote, out close, out at, out bool hasBreak);
                if (closing == Closing.NotInSight)
                {
                    return NeedMore;
                }

                if (closing == Closing.Clean)
                {
                    breaks += hasBreak ? TextWindow.CountBreaks(text[quote..close]) : 0;
                    continue;
                }

                isUnclosed |= closing == Closing.Never;
                close = closing == Closing.Early ? close : -1;
            }

            // As with Import-Csv, "Big" Joe is Big Joe, and any other quote is just a character.
            at = Find(text, Math.Max(quote, close), delimiter);
            chunk.Text.Add(text[copied..field]);
            chunk.AddQuoted(close < 0 ? [] : text[(quote + 1)..close], close < 0 ? text[field..at].Trim(' ') : text[(close + 1)..at].TrimEnd(' '));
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
            chunk.SpanningRows.Add(chunk.Lines.Count);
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
