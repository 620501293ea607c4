using System.Text;
using SignFull.Core.Common;

namespace SignFull.Core.Records.Files;

/// <summary>The part of a text file that has been decoded and not yet used.</summary>
internal sealed class TextWindow
{
    private const int Room = FileBytes.PieceLength + 16;

    private readonly FileBytes _bytes;
    private readonly TextDecoder _decoder;
    private readonly Work _work;
    private TextSpool? _spool;
    private char[] _buffer = [];
    private int _start;
    private int _end;

    public TextWindow(FileBytes bytes, FileTraits traits, Encoding? encoding, Work work)
    {
        (_bytes, Traits, _work) = (bytes, traits, work);
        _decoder = new TextDecoder(bytes, traits, encoding, work);
        Extend(0);
        int lineEnd = Text.IndexOfAny('\n', '\r');
        traits.NewLine = lineEnd >= 0 && Text[lineEnd..].StartsWith("\r\n") ? "\r\n" : "\n";
    }

    public FileTraits Traits { get; }

    public string Path => Traits.Path;

    public ReadOnlySpan<char> Text => _buffer.AsSpan(_start, _end - _start);

    /// <summary>Whether <see cref="Text"/> is all that is left.</summary>
    public bool AtEnd { get; private set; }

    /// <summary>The line on which <see cref="Text"/> starts.</summary>
    public long Line { get; private set; } = 1;

    private bool IsDrained => _decoder.AtEnd && _spool?.HasMore != true;

    /// <summary>The number of line breaks in a text: LF, CR LF or a lone CR.</summary>
    public static int CountBreaks(ReadOnlySpan<char> text) =>
        text.Count('\n') + (text.Contains('\r') ? text.Count('\r') - text.Count("\r\n") : 0);

    public void Advance(int length, long lines) => (_start, Line) = (_start + length, Line + lines);

    /// <summary>
    /// Keeps all text from here on, for <see cref="Rewind"/>. The caller closes the spool
    /// when the file is read.
    /// </summary>
    public void Record(TextSpool spool)
    {
        _spool = spool;
        _spool.Write(Text);
    }

    /// <summary>Goes back to where <see cref="Record"/> was called, on the given line.</summary>
    public void Rewind(long line)
    {
        _spool!.Rewind();
        (_start, _end, Line) = (0, 0, line);
        Extend(0);
    }

    /// <summary>Decodes more. Offsets into <see cref="Text"/> stay valid.</summary>
    /// <param name="pending">The length of the unfinished row. As much again is read, so that scanning it anew each time is linear in all.</param>
    public void Extend(int pending)
    {
        (long done, long total) = _bytes.Progress;
        _work.Progress("Reading rows", done, total);
        int target = Text.Length + Math.Clamp(pending, 1, 1 << 22);
        if (_start + target + Room > _buffer.Length)
        {
            char[] next = target + Room > _buffer.Length ? GC.AllocateUninitializedArray<char>(Math.Min(2 * target, target + (1 << 23)) + Room) : _buffer;
            Text.CopyTo(next);
            (_buffer, _end, _start) = (next, _end - _start, 0);
        }

        while (Text.Length < target && !IsDrained)
        {
            _end += Read(_buffer.AsSpan(_end));
        }

        AtEnd = IsDrained;

        // DOS tools close a file with Ctrl+Z.
        _end -= AtEnd && Text is [.., '\u001A'] ? 1 : 0;
    }

    /// <summary>Finds the line that starts at an offset, reading as far as needed.</summary>
    /// <param name="next">The offset after its line break.</param>
    /// <returns>False at the end of the file.</returns>
    public bool FindLine(int start, out ReadOnlySpan<char> line, out int next)
    {
        while (true)
        {
            ReadOnlySpan<char> rest = Text[start..];
            int length = rest.IndexOfAny('\n', '\r');
            if ((length < 0 ? rest.Length : length) > InputLimits.RowLength)
            {
                throw RowTooLong(start);
            }

            // One more character must be in sight, to tell CR from CR LF.
            if (AtEnd || (length >= 0 && length + 1 < rest.Length))
            {
                line = length < 0 ? rest : rest[..length];
                next = start + line.Length + (length < 0 ? 0 : rest[length..] is ['\r', '\n', ..] ? 2 : 1);
                return !rest.IsEmpty;
            }

            Extend(rest.Length);
        }
    }

    public SignFullException RowTooLong(int start) => InputLimits.RowTooLong(Path, Line + CountBreaks(Text[..start]));

    private int Read(Span<char> text)
    {
        if (_spool is { HasMore: true })
        {
            return _spool.Read(text);
        }

        int length = _decoder.Read(text);
        if (_spool is { IsReplaying: false })
        {
            _spool.Write(text[..length]);
        }

        return length;
    }
}
