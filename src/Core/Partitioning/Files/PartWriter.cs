using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using SignFull.Core.Common;

namespace SignFull.Core.Partitioning.Files;

/// <summary>Writes a part file, which appears whole on <see cref="Commit"/> or not at all. For one thread at a time.</summary>
/// <param name="busySections">How many sections fill side by side; they share a fixed amount of memory.</param>
internal sealed class PartWriter(string path, PartLabel label, int busySections) : IDisposable
{
    private const int BufferBytes = 256 << 20;

    // Unlike the default, it writes a broken surrogate rather than throwing.
    private static readonly UTF8Encoding Text = new(false);

    private readonly AtomicFile _file = new(path);
    private readonly List<Section> _sections = [];

    // A little under a power of two, so that a buffer seldom doubles for the sake of its last record.
    private readonly int _blockBytes = Math.Clamp(1 << BitOperations.Log2((uint)(BufferBytes / busySections)), 32 << 10, 256 << 10) / 16 * 15;
    private long _length;

    /// <summary>Where to write the next record of a section. Ask again for each record: that is when full buffers go to disk.</summary>
    public BinaryWriter this[int section]
    {
        get
        {
            while (_sections.Count <= section)
            {
                _sections.Add(new());
            }

            Section found = _sections[section];
            if (found.Writer.BaseStream.Length >= _blockBytes)
            {
                Flush(found);
            }

            return found.Writer;
        }
    }

    public long LengthOf(int section) => this[section].BaseStream.Length + _sections[section].Flushed;

    /// <summary>Frees the buffer of a section that will get no more.</summary>
    public void Close(int section)
    {
        var buffer = (MemoryStream)this[section].BaseStream;
        Flush(_sections[section]);
        buffer.Capacity = 0;
    }

    public void Commit(PartCost cost)
    {
        _sections.ForEach(Flush);
        Block[] lists = [.. _sections.Select(section => Append(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(section.Blocks)).ToArray()))];
        Block directory = Append(MemoryMarshal.AsBytes(lists.AsSpan()).ToArray());
        var trailer = new PartTrailer(label, cost, directory.Offset, lists.Length, 0, PartTrailer.CurrentFormat, PartTrailer.Signature);
        Append(MemoryMarshal.AsBytes([trailer with { Hash = trailer.ComputeHash() }]).ToArray());
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();

    private void Flush(Section section)
    {
        var buffer = (MemoryStream)section.Writer.BaseStream;
        for (int start = 0, length; start < buffer.Length; start += length)
        {
            length = (int)Math.Min(buffer.Length - start, 2 * _blockBytes);
            section.Blocks.Add(Append(buffer.GetBuffer().AsMemory(start, length)));
        }

        section.Flushed += buffer.Length;
        buffer.SetLength(0);
    }

    private Block Append(ReadOnlyMemory<byte> bytes)
    {
        _file.Append(stream => stream.Write(bytes.Span));
        _length += bytes.Length;
        return new(_length - bytes.Length, bytes.Length, XxHash3.HashToUInt64(bytes.Span));
    }

    private sealed class Section
    {
        public BinaryWriter Writer { get; } = new(new MemoryStream(), Text);

        public List<Block> Blocks { get; } = [];

        public long Flushed { get; set; }
    }
}
