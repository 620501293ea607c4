using SignFull.Core.Common;

namespace SignFull.Core.Features.Text;

/// <summary>How many rows of a sample hold each feature. One that is not listed counts as held by one row.</summary>
/// <param name="Features">Rising, and none of them 0.</param>
internal sealed record FeatureCounts(int RowCount, uint[] Features, int[] Counts)
{
    public static FeatureCounts Read(BinaryReader reader)
    {
        int rowCount = reader.Read7BitEncodedInt();
        uint[] features = new uint[reader.ReadCount(sizeof(uint) + 1)];
        int[] counts = new int[features.Length];
        bool valid = rowCount is >= 0 and <= RowSample.MaxRows;
        for (int i = 0; i < features.Length && valid; i++)
        {
            (features[i], counts[i]) = (reader.ReadUInt32(), reader.Read7BitEncodedInt());
            valid = features[i] > (i > 0 ? features[i - 1] : 0) && counts[i] > 0 && counts[i] <= rowCount;
        }

        return valid ? new(rowCount, features, counts) : throw new InvalidDataException("The text weights are not valid.");
    }

    /// <summary>The number of rows, the number of features, and for each feature its 32 bits and its count of rows.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(RowCount);
        writer.Write7BitEncodedInt(Features.Length);
        for (int i = 0; i < Features.Length; i++)
        {
            writer.Write(Features[i]);
            writer.Write7BitEncodedInt(Counts[i]);
        }
    }

    public bool SameAs(FeatureCounts other) => RowCount == other.RowCount
        && Features.AsSpan().SequenceEqual(other.Features) && Counts.AsSpan().SequenceEqual(other.Counts);
}
