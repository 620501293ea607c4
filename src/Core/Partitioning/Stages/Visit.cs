namespace SignFull.Core.Partitioning.Stages;

/// <summary>A row on its way to the range that holds some of its partners.</summary>
internal sealed record Visit(PackedRow Row, bool IsRepeat, long[] Partners)
{
    public static Visit Read(BinaryReader reader)
    {
        var visit = new Visit(PackedRow.Read(reader), reader.ReadBoolean(), new long[reader.Read7BitEncodedInt()]);
        foreach (ref long partner in visit.Partners.AsSpan())
        {
            partner = reader.Read7BitEncodedInt64();
        }

        return visit;
    }

    public void Write(BinaryWriter writer)
    {
        Row.Write(writer);
        writer.Write(IsRepeat);
        writer.Write7BitEncodedInt(Partners.Length);
        Array.ForEach(Partners, writer.Write7BitEncodedInt64);
    }
}
