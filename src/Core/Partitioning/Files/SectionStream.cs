namespace SignFull.Core.Partitioning.Files;

/// <summary>The blocks of one section as a stream. Each is read and checked when it is reached.</summary>
internal sealed class SectionStream : Stream
{
    private readonly PartFile _file;
    private readonly Block[] _blocks;
    private readonly long[] _starts;
    private byte[] _buffer = [];
    private (long Start, long End) _loaded;

    public SectionStream(PartFile file, Block[] blocks)
    {
        (_file, _blocks, _starts) = (file, blocks, new long[blocks.Length + 1]);
        for (int i = 0; i < blocks.Length; i++)
        {
            _starts[i + 1] = _starts[i] + blocks[i].Length;
        }
    }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => _starts[^1];

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        if (Position >= Length)
        {
            return 0;
        }

        if (Position < _loaded.Start || Position >= _loaded.End)
        {
            int at = Array.BinarySearch(_starts, Position), block = at >= 0 ? at : ~at - 1;
            _file.Read(_blocks[block], ref _buffer);
            _loaded = (_starts[block], _starts[block + 1]);
        }

        int count = (int)Math.Min(buffer.Length, _loaded.End - Position);
        _buffer.AsSpan((int)(Position - _loaded.Start), count).CopyTo(buffer);
        Position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 1 ? value : -1;
    }

    public override long Seek(long offset, SeekOrigin origin) => Position = offset + (origin == SeekOrigin.Begin ? 0 : origin == SeekOrigin.End ? Length : Position);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
