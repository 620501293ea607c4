using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Storage.Blocks;

/// <summary>
/// The sketches of one block as the scan reads them, and each row's standing, so that a scan needs no records.
/// </summary>
internal sealed class SketchBlock
{
    private readonly int _byteCount;

    /// <summary>Rows that have yet to be filled are zero.</summary>
    /// <param name="spare">A block that is no longer needed, whose memory is taken over if it fits.</param>
    public SketchBlock(int rows, int byteCount, SketchBlock? spare = null)
    {
        bool fits = spare?.Standings.Length == rows;
        _byteCount = byteCount;
        Standings = fits ? spare!.Standings : new byte[rows];
        Sketches = fits ? spare!.Sketches : new byte[BlockLayout.PaddedRows(rows) * byteCount];
    }

    /// <summary>Each a <see cref="Standing"/>.</summary>
    public byte[] Standings { get; }

    public byte[] Sketches { get; }

    /// <summary>Fills the first rows from what <see cref="ToBytes"/> once gave for so many.</summary>
    public SketchBlock Load(ReadOnlySpan<byte> bytes, int rows)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(bytes.Length, (BlockLayout.PaddedRows(rows) * _byteCount) + rows);
        bytes[..^rows].CopyTo(Sketches);
        bytes[^rows..].CopyTo(Standings);
        return this;
    }

    public byte[] ToBytes() => [.. Sketches, .. Standings];

    public byte[] Code(int slot)
    {
        byte[] code = new byte[_byteCount];
        BlockLayout.Read(Sketches, slot, code);
        return code;
    }

    public void SetCode(int slot, ReadOnlySpan<byte> code) => BlockLayout.Write(Sketches, slot, code);
}
