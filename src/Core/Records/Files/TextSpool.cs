using System.Runtime.InteropServices;
using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Records.Files;

/// <summary>
/// Text that is kept to be read again: in memory while it is short, and then in a
/// temporary file.
/// </summary>
internal sealed class TextSpool(string path) : IDisposable
{
    private const int MaxBytesInMemory = 8 << 20;

    private Stream _stream = new MemoryStream();

    /// <summary>False until <see cref="Rewind"/>.</summary>
    public bool IsReplaying { get; private set; }

    public bool HasMore => IsReplaying && _stream.Position < _stream.Length;

    public void Write(ReadOnlySpan<char> text)
    {
        if (_stream.Position / sizeof(char) > InputLimits.SearchedLength)
        {
            string limit = Invariant($"{InputLimits.SearchedLength:N0} characters");
            string problem = $"'{path}' is one JSON object of more than {limit}, the limit for finding its rows.";
            throw InputLimits.Exceeded($"{problem} Name their list with -JsonPath.", path);
        }

        try
        {
            if (_stream is MemoryStream { Length: > MaxBytesInMemory } memory)
            {
                _stream = TemporaryFile.Create();
                memory.WriteTo(_stream);
            }

            _stream.Write(MemoryMarshal.AsBytes(text));
            _stream.Flush();
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.WriteFailed(Path.GetTempPath(), e);
        }
    }

    public void Rewind() => (_stream.Position, IsReplaying) = (0, true);

    /// <summary>The next piece, which never ends inside a surrogate pair.</summary>
    public int Read(Span<char> text)
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(text[..FileBytes.PieceLength]);
        int length = _stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) / sizeof(char);
        if (HasMore && char.IsHighSurrogate(text[length - 1]))
        {
            _stream.Position -= sizeof(char);
            length--;
        }

        return length;
    }

    public void Dispose() => _stream.Dispose();
}
