namespace SignFull.Core.Partitioning.Stages;

/// <summary>The place in its group of a row that is in one.</summary>
internal sealed record Verdict(long Row, bool IsDuplicate, double Similarity, string KeeperId)
{
    public static Verdict Read(BinaryReader reader) => new(reader.Read7BitEncodedInt64(), reader.ReadBoolean(), reader.ReadDouble(), reader.ReadString());

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Row);
        writer.Write(IsDuplicate);
        writer.Write(Similarity);
        writer.Write(KeeperId);
    }
}
