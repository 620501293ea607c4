using System.Runtime.InteropServices;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Matching.Grouping;

/// <summary>
/// Where thousands of rows are all alike, each keeps only a few of its pairs, and the one with its keeper may
/// be missing. Before such a row becomes a keeper, it is compared with the keepers of the crowd directly.
/// </summary>
internal sealed class CrowdSearch(
    SketchedRows sketched, JudgedRows rows, NeighborGraph graph, bool[] crowded, double recall)
{
    // With fewer confirmed pairs than this, a row's list was filled by near misses, and what fell off it was weaker still.
    private const int ManyNeighbors = CandidateLists.Capacity / 4;

    private readonly Dictionary<ulong, (List<int> Rows, List<SignCode> Codes)> _keepers = [];
    private readonly List<long> _close = [];
    private readonly int _maxDistance = SignCode.MaxDistance(rows.Judge.Radius, (1 - recall) * BandPlan.FilterShare);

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
        ulong[] proposed = [.. _close.Take(CandidateLists.Capacity).Select(entry => Pair.Key(row, (int)entry))];
        if (rows.Confirm(proposed) is [[_, ..] pairs])
        {
            Pair best = pairs.MaxBy(pair => pair.Similarity);
            return new(best.EarlierRow, best.Similarity);
        }

        keepers.Rows.Add(row);
        keepers.Codes.Add(code);
        return null;
    }
}
