using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Projections.Kernels;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// Takes some queries through the clusters within their reach, on one thread. It goes cluster by cluster, so that
/// each is unpacked once for all its visitors, and in waves, so that the nearest clusters narrow the reach before the
/// rest are tried. What a query visits depends on nothing but its own hits.
/// </summary>
internal sealed class ClusterScan
{
    /// <summary>The rows that are multiplied before their products are looked at.</summary>
    private const int RunRows = 8 * SliverWidth;

    /// <summary>The share of its reach that a query uses in each wave.</summary>
    private static readonly float[] Waves = [0, 0.3f, 1];

    private readonly ClusteredRows _rows;
    private readonly ClusterQuery[] _queries;
    private readonly double _reach;
    private readonly Work _work;
    private readonly HitList[] _hits;
    private readonly int _top;

    /// <summary>The greatest margin that each query still has to visit.</summary>
    private readonly float[] _limits;

    public ClusterScan(ClusteredRows rows, ClusterQuery[] queries, SearchOptions options, double reach, Work work)
    {
        (_rows, _queries, _reach, _work) = (rows, queries, reach, work);
        _top = options.Top ?? int.MaxValue;
        _hits = Array.ConvertAll(queries, query => new HitList(_top, Math.Max(options.Floor, query.Floor)));
        _limits = Array.ConvertAll(_hits, Limit);
    }

    public Hit[][] Run()
    {
        int most = Math.Min(_queries.Length, BlockRows);
        using var weights = new AlignedFloats(most * _rows.Width);
        using var products = new AlignedFloats(most * RunRows);
        using var sliver = new AlignedFloats(SliverDepth * SliverWidth);
        int[] visitors = new int[_queries.Length];
        var waiting = new WaitingLists(_rows.Centroids, _queries);
        foreach (float wave in Waves)
        {
            for (int cluster = 0; cluster < _rows.Centroids.Count; cluster++)
            {
                int count = waiting.Take(cluster, wave, _limits, visitors);
                for (int first = 0; first < count; first += most)
                {
                    ReadOnlySpan<int> some = visitors.AsSpan(first, Math.Min(most, count - first));
                    Visit(cluster, some, weights.Span, sliver.Span, products.Span);
                }
            }

            if (wave == 0)
            {
                waiting.AddOthers(_limits);
            }
        }

        return Array.ConvertAll(_hits, hits => hits.BestFirst());
    }

    private float Limit(HitList hits) => double.IsFinite(hits.Floor) && double.IsFinite(_reach)
        ? (float)(_reach * ClusterReach.Distance(hits.Floor))
        : float.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(
        int cluster, ReadOnlySpan<int> visitors, Span<float> weights, Span<float> sliver, Span<float> products)
    {
        int endRow = 0;
        for (int i = 0; i < visitors.Length; i++)
        {
            _queries[visitors[i]].Enter(cluster, weights.Slice(i * _rows.Width, _rows.Width));
            endRow = Math.Max(endRow, _queries[visitors[i]].End);
        }

        int end = _rows.Layout.Starts[cluster] + _rows.Layout.SizeFor(cluster, _top, endRow);
        for (int slot = _rows.Layout.Starts[cluster]; slot < end; slot += RunRows)
        {
            _work.Token.ThrowIfCancellationRequested();
            int slots = Math.Min(RunRows, ClusterLayout.WholeSlivers(end - slot));
            Multiply(slot, slots, weights, visitors.Length, sliver, products);
            for (int i = 0; i < visitors.Length; i++)
            {
                Span<float> bounds = products.Slice(i * slots, slots);
                _queries[visitors[i]].Bound(slot, bounds);
                bounds = bounds[..Math.Min(slots, end - slot)];
                if (_top == int.MaxValue)
                {
                    ScoreInTurn(visitors[i], slot, bounds);
                }
                else
                {
                    ScoreBestFirst(visitors[i], slot, bounds);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(
        int slot, int slots, ReadOnlySpan<float> weights, int visitors, Span<float> sliver, Span<float> products)
    {
        products[..(visitors * slots)].Clear();
        for (int column = 0; column < slots; column += SliverWidth)
        {
            for (int number = 0; number < _rows.Width; number += SliverDepth)
            {
                Span<float> part = sliver[..(Math.Min(SliverDepth, _rows.Width - number) * SliverWidth)];
                _rows.Unpack(slot + column, number, part);
                Best.AddProduct(weights[number..], _rows.Width, visitors, part, products[column..], slots, SliverWidth);
            }
        }
    }

    /// <summary>In that order the floor rises soonest, and spares the most rows their score.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreBestFirst(int query, int slot, Span<float> bounds)
    {
        HitList hits = _hits[query];
        for (float best; (best = TensorPrimitives.Max<float>(bounds)) >= hits.Floor && float.IsFinite(best);)
        {
            int at = bounds.IndexOfBits(best);
            bounds[at] = float.NegativeInfinity;
            Score(query, slot + at, best);
        }
    }

    /// <summary>Without a top the floor never rises, so no order spares a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreInTurn(int query, int slot, ReadOnlySpan<float> bounds)
    {
        double floor = _hits[query].Floor;
        for (int at = 0; at < bounds.Length; at++)
        {
            if (bounds[at] >= floor && float.IsFinite(bounds[at]))
            {
                Score(query, slot + at, bounds[at]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Score(int query, int slot, float bound)
    {
        int row = _rows.Layout.RowAt[slot];
        if (row < _queries[query].End && _hits[query].Offer(new Hit(row, _queries[query].Score(slot, bound))))
        {
            _limits[query] = Limit(_hits[query]);
        }
    }
}
