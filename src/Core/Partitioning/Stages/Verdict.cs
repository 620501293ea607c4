namespace SignFull.Core.Partitioning.Stages;

/// <summary>The place in its group of a row that is in one.</summary>
internal sealed record Verdict(long Row, bool IsDuplicate, double Similarity, string KeeperId)
{
    /// <summary>Null by cosine.</summary>
    public double? Probability { get; init; }

    /// <summary>See <see cref="MergedRecords.Of"/>. Null unless the search merges.</summary>
    public string[]? Merged { get; init; }

    public static Verdict Read(BinaryReader reader, WorkFolder folder) =>
        new(reader.Read7BitEncodedInt64(), reader.ReadBoolean(), reader.ReadDouble(), reader.ReadString())
        {
            Probability = folder.IsByFields ? reader.ReadDouble() : null,
            Merged = folder.Merges
                ? [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.ReadString())]
                : null,
        };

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

        if (Merged is not null)
        {
            writer.Write7BitEncodedInt(Merged.Length);
            Array.ForEach(Merged, writer.Write);
        }
    }
}
