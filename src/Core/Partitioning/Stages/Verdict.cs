namespace SignFull.Core.Partitioning.Stages;

/// <summary>The place in its group of a row that is in one.</summary>
/// <param name="Probability">Null by cosine.</param>
internal sealed record Verdict(long Row, bool IsDuplicate, double Similarity, string KeeperId, double? Probability)
{
    public static Verdict Read(BinaryReader reader, bool hasProbability) => new(
        reader.Read7BitEncodedInt64(), reader.ReadBoolean(), reader.ReadDouble(), reader.ReadString(),
        hasProbability ? reader.ReadDouble() : null);

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Row);
        writer.Write(IsDuplicate);
        writer.Write(Similarity);
        writer.Write(KeeperId);
        if (Probability is { } probability)
        {
            writer.Write(probability);
        }
    }
}
