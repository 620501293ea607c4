using System.Buffers;
using System.Text;
using System.Text.Unicode;
using SignFull.Core.Common;

namespace SignFull.Core.Records.Files;

/// <summary>Decodes a file: by its byte-order mark, else as told, else as UTF-16 if it looks so, else as UTF-8 with Windows-1252 behind it.</summary>
internal sealed class TextDecoder
{
    private readonly FileBytes _bytes;
    private readonly string _path;
    private readonly FileTraits _traits;
    private readonly Work _work;

    // Null while the file is read as UTF-8.
    private Decoder? _decoder;
    private bool _isKnownUtf8;
    private bool _warned;

    public TextDecoder(FileBytes bytes, FileTraits traits, Encoding? given, Work work)
    {
        (_bytes, _path, _traits, _work) = (bytes, traits.Path, traits, work);
        bytes.Fill();
        Encoding? marked = FromMark(bytes.Piece);
        bytes.Advance(marked?.Preamble.Length ?? 0);
        Encoding? encoding = marked ?? given ?? UnmarkedUtf16(bytes.Piece);
        if ((encoding is null && IsBinary(bytes.Piece)) || bytes.Piece.StartsWith("PK\u0003\u0004"u8))
        {
            throw new SignFullException(ErrorId.NotATextFile, Fault.Data,
                $"'{_path}' is not a text file, nor a format that is read. Save it as CSV or xlsx, and unpack any "
                + "archive but gzip and zip. If it is text, give its -Encoding.")
            { Target = _path };
        }

        _isKnownUtf8 = encoding?.CodePage == Encoding.UTF8.CodePage;
        _decoder = _isKnownUtf8 ? null : encoding?.GetDecoder();
        (traits.Encoding, traits.HasByteOrderMark) = (_isKnownUtf8 ? null : encoding, marked is not null);
    }

    public bool AtEnd => _bytes.AtEnd && _bytes.Piece.IsEmpty;

    private static Encoding Windows1252 => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Decodes the next piece, which never ends inside a surrogate pair.</summary>
    /// <param name="text">Has room for more than <see cref="FileBytes.PieceLength"/> characters.</param>
    public int Read(Span<char> text)
    {
        _bytes.Fill();
        int length = _decoder is null ? ReadUtf8(text) : 0;
        if (_decoder is not null)
        {
            length += _decoder.GetChars(_bytes.Piece, text[length..], flush: _bytes.AtEnd);
            _bytes.Advance(_bytes.Piece.Length);
        }

        return length;
    }

    private static Encoding? FromMark(ReadOnlySpan<byte> start) => start switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>In any script, delimiters, spaces and line breaks are ASCII, and so have a zero byte on the same side.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> start)
    {
        if (!start.Contains((byte)0))
        {
            return null;
        }

        start = start[..Math.Min(start.Length, 4096)];
        int little = 0, big = 0;
        for (int i = 0; i + 1 < start.Length; i += 2)
        {
            if (start[i] == 0 && start[i + 1] == 0)
            {
                return null;
            }

            little += start[i + 1] == 0 && IsPrintable(start[i]) ? 1 : 0;
            big += start[i] == 0 && IsPrintable(start[i + 1]) ? 1 : 0;
        }

        bool isOneSided = Math.Max(little, big) > (2 * Math.Min(little, big)) + 1 && Math.Max(little, big) * 200 > start.Length;
        return !isOneSided ? null : little > big ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static bool IsPrintable(byte value) => value is 9 or 10 or 13 or (>= 32 and < 127);

    /// <summary>Text may hold a stray control byte; in compressed or binary data they are one byte in thirty or more.</summary>
    private static bool IsBinary(ReadOnlySpan<byte> start)
    {
        start = start[..Math.Min(start.Length, 4096)];
        int controls = 0;
        foreach (byte value in start)
        {
            controls += value is 0 or (>= 2 and <= 8) or (>= 14 and <= 25) ? 1 : 0;
        }

        return controls > 3 && controls * 30 > start.Length;
    }

    /// <summary>Windows-1252 text is seldom valid UTF-8 by chance, so valid sequences mean UTF-8 with a few stray bytes.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        int balance = 0;
        while (bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and int at)
        {
            balance += Rune.DecodeFromUtf8(bytes[at..], out _, out int length) == OperationStatus.Done ? 1 : -1;
            bytes = bytes[(at + length)..];
        }

        return balance >= 0;
    }

    private int ReadUtf8(Span<char> text)
    {
        int length = 0;
        while (true)
        {
            OperationStatus status = Utf8.ToUtf16(_bytes.Piece, text[length..], out int read, out int written, replaceInvalidSequences: false, _bytes.AtEnd);
            _bytes.Advance(read);
            length += written;
            _isKnownUtf8 |= written < read;
            if (status != OperationStatus.InvalidData)
            {
                return length;
            }

            if (!_warned)
            {
                _warned = true;
                _isKnownUtf8 = _isKnownUtf8 || IsMostlyUtf8(_bytes.Piece);
                _work.Warn(_isKnownUtf8
                    ? $"'{_path}' has bytes that are not UTF-8; they are read as Windows-1252. If its text looks wrong, give its -Encoding."
                    : $"'{_path}' is not UTF-8; it is read as Windows-1252. If its text looks wrong, give its -Encoding.");
            }

            // So far there was only ASCII, which is the same in both, so nothing has to be read again.
            if (!_isKnownUtf8)
            {
                _traits.Encoding = Windows1252;
                _decoder = Windows1252.GetDecoder();
                return length;
            }

            length += Windows1252.GetChars(_bytes.Piece[..1], text[length..]);
            _bytes.Advance(1);
        }
    }
}
