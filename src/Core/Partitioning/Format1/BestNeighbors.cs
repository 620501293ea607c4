using System.Numerics;
using SignFull.Core.Matching.Thresholds;
using SignFull.Core.Partitioning.Files;

namespace SignFull.Core.Partitioning.Format1;

/// <summary>Each sampled row's best cosines against distinct rows. The order of the offers does not matter, so these merge.</summary>
internal sealed class BestNeighbors(int queryCount)
{
    private readonly SortedSet<(float Cosine, ulong Content)>[] _best = [.. Enumerable.Range(0, queryCount).Select(_ => new SortedSet<(float, ulong)>())];

    /// <summary>The least cosine worth offering to each, padded to whole vectors.</summary>
    public float[] Floors { get; } = [.. Enumerable.Repeat((float)ThresholdChooser.Floor, (queryCount + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count)];

    public List<float[]> ToLists() => [.. _best.Select(best => best.Reverse().Select(neighbor => neighbor.Cosine).ToArray())];

    public void Offer(int query, float cosine, ulong content)
    {
        SortedSet<(float Cosine, ulong)> best = _best[query];
        lock (best)
        {
            if (best.Add((cosine, content)) && best.Count > ThresholdChooser.Neighbors)
            {
                best.Remove(best.Min);
                Floors[query] = best.Min.Cosine;
            }
        }
    }

    /// <summary>Offers what <see cref="Write"/> wrote.</summary>
    public void Add(BinaryReader reader)
    {
        foreach (Entry entry in reader.ReadAll(RecordExtensions.ReadStruct<Entry>).Where(entry => entry.Cosine >= Floors[entry.Query]))
        {
            Offer(entry.Query, entry.Cosine, entry.Content);
        }
    }

    public void Write(BinaryWriter writer)
    {
        for (int query = 0; query < _best.Length; query++)
        {
            foreach ((float cosine, ulong content) in _best[query])
            {
                writer.WriteStruct(new Entry(query, cosine, content));
            }
        }
    }

    private readonly record struct Entry(int Query, float Cosine, ulong Content);
}
