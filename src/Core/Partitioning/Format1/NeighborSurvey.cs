using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Features;
using SignFull.Core.Matching.Candidates;

namespace SignFull.Core.Partitioning.Format1;

/// <summary>
/// Compares passing text rows with every sampled row through an index of the sample's features. A sample of the rows alone would
/// hold next to no pair of duplicates. The cosines are exact, so what is found does not depend on how the rows were divided.
/// </summary>
internal sealed class NeighborSurvey
{
    // A row against itself, or against a repeat, short of 1 only by rounding.
    private const float Same = 0.99999f;

    // A feature that one sampled row in this many has is added a vector at a time, zeros and all.
    private const int DenseShare = 12;

    private readonly Dictionary<uint, Postings> _postings;

    public NeighborSurvey(VectorBatch queries)
    {
        Best = new(queries.Count);
        _postings = InvertedIndex.Of(queries).ToDictionary(list => list.Key, list => ToPostings(list.Value));
    }

    public BestNeighbors Best { get; }

    /// <summary>Safe on many threads at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(VectorBatch rows)
    {
        float[] floors = Best.Floors, cosines = new float[floors.Length];
        Span<Vector<float>> lanes = MemoryMarshal.Cast<float, Vector<float>>(cosines.AsSpan()), floorLanes = MemoryMarshal.Cast<float, Vector<float>>(floors.AsSpan());
        for (int row = 0; row < rows.Count; row++)
        {
            Multiply(rows.Features(row), rows.Values(row), cosines);
            ulong content = (ulong)(SketchedRows.ContentOf(new(rows, row), groupKey: 0) >> 64);
            for (int at = 0; at < lanes.Length; at++)
            {
                if (Vector.GreaterThanOrEqualAny(lanes[at], floorLanes[at]))
                {
                    for (int query = at * Vector<float>.Count; query < (at + 1) * Vector<float>.Count; query++)
                    {
                        if (cosines[query] >= floors[query] && cosines[query] < Same)
                        {
                            Best.Offer(query, cosines[query], content);
                        }
                    }
                }
            }

            Array.Clear(cosines);
        }
    }

    // Never fused, so that every processor rounds alike.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(ReadOnlySpan<uint> features, ReadOnlySpan<float> values, Span<float> cosines)
    {
        Span<Vector<float>> lanes = MemoryMarshal.Cast<float, Vector<float>>(cosines);
        for (int i = 0; i < features.Length; i++)
        {
            float weight = values[i];
            if (!_postings.TryGetValue(features[i], out Postings postings))
            {
                continue;
            }

            foreach ((int query, float value) in postings.Sparse)
            {
                cosines[query] += value * weight;
            }

            Vector<float>[] dense = postings.Dense;
            for (int at = 0; at < dense.Length; at++)
            {
                lanes[at] += dense[at] * weight;
            }
        }
    }

    private Postings ToPostings((int Query, float Value)[] list)
    {
        if (list.Length * DenseShare < Best.Floors.Length)
        {
            return new(list, []);
        }

        float[] dense = new float[Best.Floors.Length];
        Array.ForEach(list, posting => dense[posting.Query] = posting.Value);
        return new([], MemoryMarshal.Cast<float, Vector<float>>(dense).ToArray());
    }

    /// <summary>One feature's value in each sampled row, in one form or the other.</summary>
    private readonly record struct Postings((int Query, float Value)[] Sparse, Vector<float>[] Dense);
}
