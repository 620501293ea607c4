using System.Buffers.Binary;

namespace SignFull.Core.Storage.Parts;

/// <summary>The key and checksum of every other part, under a checksum of its own.</summary>
internal static class PartManifest
{
    public static readonly PartKey Key = new(PartKind.Manifest);

    private const int EntryBytes = 2 * sizeof(long);

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static Dictionary<long, long> Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < sizeof(long) || Number(bytes) != PartFrame.Checksum(Key, bytes[sizeof(long)..]))
        {
            throw new InvalidDataException("Its list of parts does not match its checksum.");
        }

        var checksums = new Dictionary<long, long>(bytes.Length / EntryBytes);
        for (int at = sizeof(long); at < bytes.Length; at += EntryBytes)
        {
            checksums.Add(Number(bytes[at..]), Number(bytes[(at + sizeof(long))..]));
        }

        return checksums;
    }

    public static byte[] Write(Dictionary<long, long> checksums)
    {
        byte[] bytes = new byte[sizeof(long) + (checksums.Count * EntryBytes)];
        int at = sizeof(long);
        foreach (long key in checksums.Keys.Order())
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(at), key);
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(at + sizeof(long)), checksums[key]);
            at += EntryBytes;
        }

        BinaryPrimitives.WriteInt64LittleEndian(bytes, PartFrame.Checksum(Key, bytes.AsSpan(sizeof(long))));
        return bytes;
    }

    private static long Number(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt64LittleEndian(bytes);
}
