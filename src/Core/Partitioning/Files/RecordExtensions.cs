using System.Runtime.InteropServices;

namespace SignFull.Core.Partitioning.Files;

/// <summary>The records of a section. Structs go as they lie in memory, so those that are written have no padding.</summary>
internal static class RecordExtensions
{
    public static bool HasMore(this BinaryReader reader) => reader.BaseStream.Position < reader.BaseStream.Length;

    public static void WriteStruct<T>(this BinaryWriter writer, in T value)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public static T ReadStruct<T>(this BinaryReader reader)
        where T : unmanaged
    {
        T value = default;
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    /// <summary>The rest of a section that holds one kind of record.</summary>
    public static IEnumerable<T> ReadAll<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        while (reader.HasMore())
        {
            yield return read(reader);
        }
    }
}
