using System.Buffers;
using System.Text;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Numbers;
using static System.FormattableString;

namespace SignFull.Core.Output;

/// <summary>
/// Delimited text. Sep's writer will not do:
/// it cannot quote a field for its outer spaces or its #, which Import-Csv would drop.
/// </summary>
internal sealed class CsvWriter : ITableWriter
{
    private readonly Stream _stream;
    private readonly TablePlan _plan;
    private readonly Work _work;
    private readonly CsvDialect _dialect;
    private readonly Encoding _encoding;
    private readonly SearchValues<char> _special;
    private readonly ArrayBufferWriter<char> _line = new();
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private long _row;
    private long _formulas;
    private string? _firstFormula;

    public CsvWriter(Stream stream, TablePlan plan, Work work)
    {
        (_stream, _plan, _work, _dialect) = (stream, plan, work, CsvDialect.For(plan));
        _special = SearchValues.Create(_dialect.Delimiter, '"', '\r', '\n');
        _encoding = (Encoding)_dialect.Encoding.Clone();

        // A code page would put a ? or a lookalike for a letter that it lacks. Unicode lacks only halves of letters.
        if (_encoding is not (UTF8Encoding or UnicodeEncoding or UTF32Encoding))
        {
            _encoding.EncoderFallback = EncoderFallback.ExceptionFallback;
        }

        stream.Write(_dialect.HasByteOrderMark ? _encoding.Preamble : []);
        _line.Write(plan.Replaced?.Title);
        if (plan.HasHeader && !_dialect.IsPlainLines && plan.Columns.Count > 0)
        {
            WriteLine(plan.Names);
        }
    }

    public void Write(ReadOnlySpan<object?> cells)
    {
        _row++;
        WriteLine(cells);
    }

    public void Finish()
    {
        Flush();
        if (_formulas > 0)
        {
            _work.Warn(Invariant($"Cells of '{_plan.Path}' that a spreadsheet would run as formulas: {_formulas:N0}. ")
                + $"The first is {_firstFormula}. If it will be opened in one, add -EscapeFormula or write .xlsx.");
        }
    }

    public void Dispose()
    {
    }

    /// <summary>A sign alone is text to a spreadsheet, and a signed number is that number.</summary>
    private static bool IsFormula(ReadOnlySpan<char> text) => text.TrimStart() switch
    {
        ['=' or '@', _, ..] => true,
        ['+' or '-', .. var rest] => rest.ContainsAnyExcept('-') && !NumberText.IsNumber(text, out _),
        _ => false,
    };

    private void WriteLine(ReadOnlySpan<object?> cells)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            _line.Write(column > 0 ? [_dialect.Delimiter] : []);
            string text = CellJson.TextOf(cells[column]);
            if (_dialect.IsPlainLines)
            {
                _line.Write(text);
            }
            else
            {
                WriteField(IsFormula(text) ? Defuse(text, column) : text, column);
            }
        }

        _line.Write(_dialect.NewLine);
        Flush();
    }

    private string Defuse(string text, int column)
    {
        if (_plan.Request.EscapeFormulas)
        {
            return "'" + text;
        }

        _formulas++;
        _firstFormula ??= $"{RowFault.Quote(text)} in {Place()}, column '{_plan.Columns[column]}'";
        return text;
    }

    private void WriteField(string text, int column)
    {
        bool isPadded = text.Length > 0 && (char.IsWhiteSpace(text[0]) || char.IsWhiteSpace(text[^1]));
        bool looksLikeNoRow = column == 0 && (text.StartsWith('#') || (text.Length == 0 && _plan.Columns.Count == 1));
        if (_dialect.QuotesEveryField || isPadded || looksLikeNoRow || text.AsSpan().ContainsAny(_special))
        {
            _line.Write("\"");
            _line.Write(text.Replace("\"", "\"\"", StringComparison.Ordinal));
            _line.Write("\"");
        }
        else
        {
            _line.Write(text);
        }
    }

    private void Flush()
    {
        try
        {
            _encoding.GetBytes(_line.WrittenSpan, _bytes);
        }
        catch (EncoderFallbackException e)
        {
            string letter = e.IsUnknownSurrogate() ? $"{e.CharUnknownHigh}{e.CharUnknownLow}" : $"{e.CharUnknown}";
            throw new SignFullException(ErrorId.UnwritableText, Fault.Data,
                $"Cannot write '{_plan.Path}' in {_encoding.WebName}, the encoding of the input: "
                + $"{Place()} has the character '{letter}'. Write .xlsx or .jsonl, or save the input as UTF-8.", e)
            { Target = _plan.Path };
        }

        _stream.Write(_bytes.WrittenSpan);
        _line.ResetWrittenCount();
        _bytes.ResetWrittenCount();
    }

    private string Place() => _row == 0 ? "the header" : Invariant($"row {_row}");
}
