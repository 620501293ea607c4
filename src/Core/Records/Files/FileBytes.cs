using System.IO.Compression;
using SignFull.Core.Common;

namespace SignFull.Core.Records.Files;

/// <summary>The bytes of a file in pieces, decompressed if it is gzipped.</summary>
internal sealed class FileBytes : IDisposable
{
    public const int PieceLength = 1 << 16;

    private readonly string _path;
    private readonly Stream _file;
    private readonly Stream _content;
    private readonly int _markLength;
    private readonly byte[] _buffer = new byte[PieceLength];
    private FileStream? _copy;
    private int _start;
    private int _end;
    private int _filled;

    /// <param name="source">Read in place of the file, and closed with this.</param>
    public FileBytes(string path, Stream? source = null)
    {
        _path = path;
        byte[] magic = new byte[2];
        int count;
        try
        {
            // Excel and log writers keep their files open for writing.
            const FileShare Sharing = FileShare.ReadWrite | FileShare.Delete;
            _file = source ?? new FileStream(
                path, FileMode.Open, FileAccess.Read, Sharing, bufferSize: 0, FileOptions.SequentialScan);
            count = _file.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false);
        }
        catch (Exception e) when (e.IsFileFault())
        {
            _file?.Dispose();
            throw ReadFailed(e);
        }

        IsGzip = magic is [0x1F, 0x8B];
        _markLength = IsGzip ? EndMark.Length : 0;
        _content = IsGzip ? Decompress(magic) : new JoinedStream(magic.AsMemory(0, count), _file, default);
    }

    public bool IsGzip { get; }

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

    /// <summary>
    /// The whole content for a format that must seek, in place of reading pieces. It is closed with this.
    /// What is packed, or comes through a pipe, is copied to a temporary file.
    /// </summary>
    public Stream Seekable(Work work)
    {
        Stream whole = _file.CanSeek && !IsGzip ? _file : Copy(work);
        whole.Position = 0;
        return whole;
    }

    public void Dispose()
    {
        _copy?.Dispose();
        _content.Dispose();
        _file.Dispose();
    }

    private FileStream Copy(Work work)
    {
        try
        {
            _copy = TemporaryFile.Create();
            for (; !Piece.IsEmpty; Advance(Piece.Length), Fill())
            {
                (long done, long total) = Progress;
                work.Progress("Unpacking", done, total);
                UnpackLimits.Check(_path, total, _copy.Position, "Unpack it, and name the file inside.");
                _copy.Write(Piece);
            }

            _copy.Flush();
            return _copy;
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.WriteFailed(Path.GetTempPath(), e);
        }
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
