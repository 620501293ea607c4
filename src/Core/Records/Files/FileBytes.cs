using System.IO.Compression;
using SignFull.Core.Common;

namespace SignFull.Core.Records.Files;

/// <summary>The bytes of a file in pieces, decompressed if it is gzipped.</summary>
internal sealed class FileBytes : IDisposable
{
    public const int PieceLength = 1 << 16;

    private readonly string _path;
    private readonly FileStream _file;
    private readonly Stream _content;
    private readonly int _markLength;
    private readonly byte[] _buffer = new byte[PieceLength];
    private int _start;
    private int _end;
    private int _filled;

    public FileBytes(string path)
    {
        _path = path;
        byte[] magic = new byte[2];
        int count;
        try
        {
            // Excel and log writers keep their files open for writing.
            _file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);
            count = _file.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            _file?.Dispose();
            throw ReadFailed(e);
        }

        bool isGzip = magic is [0x1F, 0x8B];
        _markLength = isGzip ? EndMark.Length : 0;
        _content = isGzip ? Decompress(magic) : new JoinedStream(magic.AsMemory(0, count), _file, default);
    }

    /// <summary>Whether <see cref="Piece"/> is all that is left.</summary>
    public bool AtEnd { get; private set; }

    public ReadOnlySpan<byte> Piece => _buffer.AsSpan(_start.._end);

    /// <summary>Bytes read from disk and their total, or zeros for a pipe.</summary>
    public (long Done, long Total) Progress => _file.CanSeek ? (_file.Position, _file.Length) : (0, 0);

    // GZipStream takes a file that is cut short for a whole one. So a gzip member that holds this
    // mark is read after the file: the mark comes out only if the file's own data ended properly.
    private static ReadOnlySpan<byte> EndMark => "\0end of gzip\0"u8;

    public void Advance(int count) => _start += count;

    /// <summary>Adds to <see cref="Piece"/> until it is full or the file ends.</summary>
    public void Fill()
    {
        if (AtEnd)
        {
            return;
        }

        _buffer.AsSpan(_start.._filled).CopyTo(_buffer);
        (_filled, _start) = (_filled - _start, 0);
        try
        {
            _filled += _content.ReadAtLeast(_buffer.AsSpan(_filled), _buffer.Length - _filled, throwOnEndOfStream: false);
        }
        catch (InvalidDataException e)
        {
            throw Damaged(e);
        }
        catch (IOException e)
        {
            throw ReadFailed(e);
        }

        AtEnd = _filled < _buffer.Length;
        _end = _filled - _markLength;
        if (AtEnd && !_buffer.AsSpan(0, _filled).EndsWith(EndMark[.._markLength]))
        {
            throw Damaged(null);
        }
    }

    public void Dispose()
    {
        _content.Dispose();
        _file.Dispose();
    }

    private GZipStream Decompress(byte[] magic)
    {
        using var member = new MemoryStream();
        using (var writer = new GZipStream(member, CompressionLevel.NoCompression))
        {
            writer.Write(EndMark);
        }

        return new GZipStream(new JoinedStream(magic, _file, member.ToArray()), CompressionMode.Decompress);
    }

    private SignFullException Damaged(Exception? cause) =>
        new(ErrorId.FileReadFailed, Fault.Read, $"The gzip file '{_path}' is cut short or damaged. Copy or compress it again.", cause) { Target = _path };

    private SignFullException ReadFailed(Exception cause) => cause is FileNotFoundException or DirectoryNotFoundException
        ? new(ErrorId.FileNotFound, Fault.NotFound, $"Cannot find the file '{_path}'. Check the path.", cause) { Target = _path }
        : FileErrors.ReadFailed(_path, cause, "that no other program has locked the file");
}
