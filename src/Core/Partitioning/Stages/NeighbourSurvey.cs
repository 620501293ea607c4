using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Features;

namespace SignFull.Core.Partitioning.Stages;

/// <summary>
/// Compares passing text rows with every sampled row through an index of the sample's features. A sample of the rows alone would
/// hold next to no pair of duplicates. The cosines are exact, so what is found does not depend on how the rows were divided.
/// </summary>
internal sealed class NeighbourSurvey
{
    // A row against itself, or against a repeat, short of 1 only by rounding.
    private const float Same = 0.99999f;

    private readonly Dictionary<uint, (int Query, float Value)[]> _postings;

    public NeighbourSurvey(VectorBatch queries)
    {
        var postings = new Dictionary<uint, List<(int, float)>>();
        for (int query = 0; query < queries.Count; query++)
        {
            for (int i = 0; i < queries.Features(query).Length; i++)
            {
                uint feature = queries.Features(query)[i];
                (postings.GetValueOrDefault(feature) ?? (postings[feature] = [])).Add((query, queries.Values(query)[i]));
            }
        }

        _postings = postings.ToDictionary(posting => posting.Key, posting => posting.Value.ToArray());
        Best = new(queries.Count);
    }

    public BestNeighbours Best { get; }

    /// <summary>Safe on many threads at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(VectorBatch rows, ReadOnlySpan<UInt128> contents)
    {
        float[] floors = Best.Floors, cosines = new float[floors.Length];
        for (int row = 0; row < rows.Count; row++)
        {
            ReadOnlySpan<uint> features = rows.Features(row);
            ReadOnlySpan<float> values = rows.Values(row);
            for (int i = 0; i < features.Length; i++)
            {
                if (_postings.TryGetValue(features[i], out (int Query, float Value)[]? postings))
                {
                    foreach ((int query, float value) in postings)
                    {
                        cosines[query] += value * values[i];
                    }
                }
            }

            for (int at = 0; at < cosines.Length; at += Vector<float>.Count)
            {
                if (Vector.GreaterThanOrEqualAny(new Vector<float>(cosines, at), new Vector<float>(floors, at)))
                {
                    for (int query = at; query < at + Vector<float>.Count; query++)
                    {
                        if (cosines[query] >= floors[query] && cosines[query] < Same)
                        {
                            Best.Offer(query, cosines[query], (ulong)(contents[row] >> 64));
                        }
                    }
                }
            }

            Array.Clear(cosines);
        }
    }
}
