using System.Text;
using System.Text.Json;
using SignFull.Core.Common;
using SignFull.Core.Records.Files;
using static System.FormattableString;

namespace SignFull.Core.Records.Json;

/// <summary>The JSON of a file as a run of readers, each over as much as is in sight.</summary>
internal sealed class JsonStream(TextWindow window)
{
    private readonly long _firstLine = window.Line;
    private byte[] _bytes = [];
    private int _end;

    // The bytes before _start are used, and _line is the line at _counted.
    private int _start;
    private int _opened;
    private int _counted;
    private long _line = window.Line;
    private JsonReaderState _state = new(JsonValues.Options);
    private bool _isFinal;
    private bool _hasRetried;

    /// <summary>
    /// Reads tokens, and calls <see cref="Keep"/> after each step that need not be taken
    /// again.
    /// </summary>
    /// <returns>True to pause; false if the reader ran out.</returns>
    public delegate bool Walk(ref Utf8JsonReader reader);

    /// <summary>How many characters have been taken from the file.</summary>
    public long Length { get; private set; }

    /// <summary>
    /// Goes on from the last step that was kept, until the walk pauses or the file ends.
    /// </summary>
    /// <returns>False at the end of the file.</returns>
    public bool Run(Walk walk)
    {
        while (true)
        {
            _opened = _start;
            var reader = new Utf8JsonReader(_bytes.AsSpan(_start.._end), _isFinal, _state);
            try
            {
                bool isPaused = walk(ref reader);
                if (isPaused || _isFinal)
                {
                    return isPaused;
                }

                Fill();
            }
            catch (JsonException e)
            {
                Recover(e);
            }
        }
    }

    public void Keep(in Utf8JsonReader reader)
    {
        int used = _opened + (int)reader.BytesConsumed;
        _hasRetried &= used == _start;
        (_start, _state) = (used, reader.CurrentState);
    }

    /// <summary>The line of the reader's token.</summary>
    public long LineOf(in Utf8JsonReader reader) => LineAt(_opened + (int)reader.TokenStartIndex);

    /// <summary>Refuses a row that ends where the reader is, if it is past the limit.</summary>
    public void CheckLength(in Utf8JsonReader reader, long tokenStart, long line)
    {
        ReadOnlySpan<byte> row = _bytes.AsSpan(_opened + (int)tokenStart, (int)(reader.BytesConsumed - tokenStart));
        if (IsTooLong(row))
        {
            throw InputLimits.RowTooLong(window.Path, line);
        }
    }

    private static bool IsTooLong(ReadOnlySpan<byte> bytes) =>
        bytes.Length > InputLimits.RowLength && Encoding.UTF8.GetCharCount(bytes) > InputLimits.RowLength;

    private long LineAt(int offset)
    {
        if (offset > _counted)
        {
            _line += _bytes.AsSpan(_counted..offset).Count((byte)'\n');
            _counted = offset;
        }

        return _line;
    }

    private void Fill()
    {
        if (IsTooLong(_bytes.AsSpan(_start.._end).TrimStart(", \t\r\n"u8))
            || _end - _start > 4 * InputLimits.RowLength)
        {
            throw InputLimits.RowTooLong(window.Path, LineAt(_start));
        }

        window.Extend(_end - _start);
        Append(window.Text);
        Length += window.Text.Length;
        window.Advance(window.Text.Length, 0);
        _isFinal = window.AtEnd;
    }

    private void Append(ReadOnlySpan<char> text)
    {
        LineAt(_start);
        int pending = _end - _start, needed = pending + Encoding.UTF8.GetByteCount(text);
        byte[] next = needed <= _bytes.Length
            ? _bytes
            : GC.AllocateUninitializedArray<byte>(needed + (needed / 4));
        _bytes.AsSpan(_start, pending).CopyTo(next);
        Encoding.UTF8.GetBytes(text, next.AsSpan(pending));
        (_bytes, _counted, _start, _end) = (next, _counted - _start, 0, needed);
    }

    /// <summary>The fault may be a bare NaN, or the start of one at the edge of sight.</summary>
    private void Recover(JsonException fault)
    {
        if (JsonValues.QuoteNotFinite(Encoding.UTF8.GetString(_bytes.AsSpan(_start.._end))) is { } mended)
        {
            LineAt(_start);
            _line -= _bytes.AsSpan(_start.._counted).Count((byte)'\n');
            (_counted, _end, _hasRetried) = (_start, _start, false);
            Append(mended);
        }
        else if (!_isFinal && !_hasRetried)
        {
            _hasRetried = true;
            Fill();
        }
        else
        {
            string place = Invariant($"line {_firstLine + fault.LineNumber}, position {fault.BytePositionInLine + 1}");
            throw new SignFullException(ErrorId.InvalidJson, Fault.Data,
                $"'{window.Path}' is not valid JSON, or is cut short, at {place}. Mend it there.", fault)
            { Target = window.Path };
        }
    }
}
