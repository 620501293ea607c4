using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Projections;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// For each cluster, the queries that may yet have to visit it. At first a query waits only where its margin is 0.
/// Once it has been there, its limit rules out most other clusters, and so the lists stay short.
/// </summary>
internal sealed class WaitingLists
{
    private readonly Centroids _centroids;
    private readonly ClusterQuery[] _queries;
    private readonly List<(int Query, float Margin)>[] _lists;

    public WaitingLists(Centroids centroids, ClusterQuery[] queries)
    {
        (_centroids, _queries) = (centroids, queries);
        _lists = [.. Enumerable.Range(0, centroids.Count).Select(_ => new List<(int, float)>())];
        Add(above: -1, new float[queries.Length]);
    }

    /// <param name="limits">The greatest margin that each query still has to visit.</param>
    public void AddOthers(float[] limits) => Add(above: 0, limits);

    /// <summary>Takes off a cluster's list the queries that have it within a share of their limit.</summary>
    /// <returns>How many were written to <paramref name="visitors"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Take(int cluster, float share, float[] limits, int[] visitors)
    {
        Span<(int Query, float Margin)> list = CollectionsMarshal.AsSpan(_lists[cluster]);
        int taken = 0, left = 0;
        foreach ((int query, float margin) in list)
        {
            if (margin <= share * limits[query])
            {
                visitors[taken++] = query;
            }
            else
            {
                list[left++] = (query, margin);
            }
        }

        CollectionsMarshal.SetCount(_lists[cluster], left);
        return taken;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(float above, float[] limits)
    {
        float[] margins = new float[_lists.Length];
        for (int query = 0; query < _queries.Length; query++)
        {
            _centroids.Margins(_queries[query].CentroidDots, margins);
            float limit = limits[query];
            for (int cluster = 0; cluster < margins.Length; cluster++)
            {
                if (margins[cluster] <= limit && margins[cluster] > above)
                {
                    _lists[cluster].Add((query, margins[cluster]));
                }
            }
        }
    }
}
