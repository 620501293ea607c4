using System.IO.Hashing;
using SignFull.Core.Common;
using SignFull.Core.Matching.Thresholds;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning.Format1;

/// <summary>The rows whose neighbours decide the threshold: the distinct ones with the least hashes, so that samples merge.</summary>
internal sealed class ThresholdSample
{
    private readonly SortedList<ulong, byte[]> _rows = [];

    public IList<byte[]> Contents => _rows.Values;

    /// <returns>False if the row's hash is too high.</returns>
    public bool Add(byte[] content)
    {
        ulong hash = XxHash3.HashToUInt64(content);
        if (_rows.Count == ThresholdChooser.SampleSize && hash >= _rows.Keys[^1])
        {
            return false;
        }

        if (_rows.TryAdd(hash, content) && _rows.Count > ThresholdChooser.SampleSize)
        {
            _rows.RemoveAt(_rows.Count - 1);
        }

        return true;
    }

    /// <summary>Adds what <see cref="Write"/> wrote, reading no further than is needed.</summary>
    public ThresholdSample Add(BinaryReader reader)
    {
        while (reader.HasMore() && Add(reader.ReadSized()))
        {
        }

        return this;
    }

    public void Write(BinaryWriter writer)
    {
        foreach (byte[] content in Contents)
        {
            writer.WriteSized(content);
        }
    }
}
