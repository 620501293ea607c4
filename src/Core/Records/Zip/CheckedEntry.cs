using System.IO.Compression;
using System.IO.Hashing;

namespace SignFull.Core.Records.Zip;

/// <summary>
/// Reads an entry of a zip file. ZipArchive checks neither its length nor its CRC, so damage would pass as data.
/// </summary>
internal sealed class CheckedEntry(ZipArchiveEntry entry, string path) : Stream
{
    private readonly Stream _content = entry.Open();
    private readonly Crc32 _crc = new();
    private long _read;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => entry.Length;

    public override long Position { get => _read; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = _content.Read(buffer);
        }
        catch (InvalidDataException e)
        {
            throw FormatErrors.Damaged(ZipPackage.Kind, path, e);
        }

        _crc.Append(buffer[..count]);
        _read += count;
        bool isAtEnd = _read >= Length || (count == 0 && !buffer.IsEmpty);
        bool isWhole = _read == Length && _crc.GetCurrentHashAsUInt32() == entry.Crc32;
        return isAtEnd && !isWhole ? throw FormatErrors.Damaged(ZipPackage.Kind, path) : count;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        base.Dispose(disposing);
    }
}
