using System.Runtime.InteropServices;
using SignFull.Core.Features;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Grouping;

/// <summary>
/// Where thousands of rows are all alike, each keeps only a few of its pairs, and the one with its keeper may
/// be missing. Before such a row becomes a keeper, it is compared with the keepers of the crowd directly.
/// </summary>
internal sealed class CrowdSearch(SketchedRows sketched, NeighborGraph graph, bool[] crowded, double threshold, double recall)
{
    // With fewer confirmed pairs than this, a row's list was filled by near misses, and what fell off it was weaker still.
    private const int ManyNeighbors = CandidateLists.Capacity / 4;

    private readonly Dictionary<ulong, (List<int> Rows, List<SignCode> Codes)> _keepers = [];
    private readonly List<long> _close = [];
    private readonly int _maxDistance = SignCode.MaxDistance(threshold, (1 - recall) * BandPlan.FilterShare);

    public Neighbor? FindKeeperOrBecomeOne(int row, Func<int, bool>? allowed)
    {
        if (!crowded[row] || graph[row].Length < ManyNeighbors)
        {
            return null;
        }

        ref var keepers = ref CollectionsMarshal.GetValueRefOrAddDefault(_keepers, sketched.GroupKeys?[row] ?? 0, out bool known);
        keepers = known ? keepers : ([], []);
        SignCode code = sketched.Codes[row];
        ReadOnlySpan<SignCode> codes = CollectionsMarshal.AsSpan(keepers.Codes);
        _close.Clear();
        for (int i = 0; i < codes.Length; i++)
        {
            int distance = SignCode.Distance(code, codes[i]);
            if (distance <= _maxDistance && allowed?.Invoke(keepers.Rows[i]) != false)
            {
                _close.Add(((long)distance << 32) | (uint)keepers.Rows[i]);
            }
        }

        _close.Sort();
        RowVector vector = sketched.Vectors.Of(row);
        Neighbor best = new(-1, double.NegativeInfinity);
        foreach (long entry in _close.Take(CandidateLists.Capacity))
        {
            double similarity = vector.Cosine(sketched.Vectors.Of((int)entry));
            best = similarity > best.Similarity ? new((int)entry, similarity) : best;
        }

        if (best.Similarity >= threshold)
        {
            return best;
        }

        keepers.Rows.Add(row);
        keepers.Codes.Add(code);
        return null;
    }
}
