using System.Buffers.Binary;
using System.IO.Hashing;

namespace SignFull.Core.Storage.Parts;

/// <summary>
/// A part as it is saved: its length, its bytes, and zeros around them. SQLite keeps the first 489 bytes or
/// more of a value in a tree page, and leaves stray copies of those as it rebalances. The rest goes to overflow
/// pages, which it zeroes when they are freed. So an erasable part starts with zeros, and has a length at which
/// no more than those stay in the tree. That length seldom changes, which lets SQLite write only pages that differ.
/// </summary>
internal static class PartFrame
{
    private const int ErasableLead = 512;
    private const int OverflowPageBytes = 4092;
    private const int TreeBytes = 400;

    public static byte[] Wrap(PartKey key, ReadOnlySpan<byte> bytes)
    {
        int length = Lead(key) + bytes.Length;
        int pages = (length - TreeBytes + OverflowPageBytes - 1) / OverflowPageBytes;
        byte[] frame = new byte[key.IsErasable ? TreeBytes + (pages * OverflowPageBytes) : length];
        BinaryPrimitives.WriteInt32LittleEndian(frame, bytes.Length);
        bytes.CopyTo(frame.AsSpan(Lead(key)));
        return frame;
    }

    public static ReadOnlySpan<byte> Unwrap(PartKey key, ReadOnlySpan<byte> frame) =>
        frame.Slice(Lead(key), BinaryPrimitives.ReadInt32LittleEndian(frame));

    public static long Checksum(PartKey key, ReadOnlySpan<byte> frame) => (long)XxHash3.HashToUInt64(frame, key.Value);

    private static int Lead(PartKey key) => key.IsErasable ? ErasableLead : sizeof(int);
}
