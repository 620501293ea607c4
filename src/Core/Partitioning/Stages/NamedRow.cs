namespace SignFull.Core.Partitioning.Stages;

/// <summary>A row whose id a decision or an exception names.</summary>
/// <param name="Content">Equal for exact repeats, and 0 for a blank row.</param>
internal sealed record NamedRow(long Row, string Id, ulong Content)
{
    public static NamedRow Read(BinaryReader reader) =>
        new(reader.Read7BitEncodedInt64(), reader.ReadString(), reader.ReadUInt64());

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Row);
        writer.Write(Id);
        writer.Write(Content);
    }
}
