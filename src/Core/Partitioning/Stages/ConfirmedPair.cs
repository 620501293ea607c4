using SignFull.Core.Matching;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>Two rows that the judge has kept. The partner has the better claim to be the keeper.</summary>
/// <remarks>Only a judge by fields has odds and a pattern to save.</remarks>
internal readonly record struct ConfirmedPair(long Row, long Partner, Judgement Judgement)
{
    public static int SizeOf(bool hasOdds) => (3 * sizeof(long)) + (hasOdds ? sizeof(float) + sizeof(ulong) : 0);

    public static ConfirmedPair Read(BinaryReader reader, bool hasOdds)
    {
        (long row, long partner, double similarity) = (reader.ReadInt64(), reader.ReadInt64(), reader.ReadDouble());
        Judgement judgement = hasOdds
            ? new(similarity, 0, reader.ReadSingle(), new(reader.ReadUInt64()))
            : new(similarity);
        return new(row, partner, judgement);
    }

    public void Write(BinaryWriter writer, bool hasOdds)
    {
        writer.Write(Row);
        writer.Write(Partner);
        writer.Write(Judgement.Similarity);
        if (hasOdds)
        {
            writer.Write(Judgement.LogOdds);
            writer.Write(Judgement.Pattern.Word);
        }
    }
}
