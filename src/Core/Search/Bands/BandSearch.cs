using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Search.Bands;

/// <summary>Proposes pairs among a set of rows without comparing each with every other.</summary>
internal sealed class BandSearch(BandSymbols symbols, SignCode[] codes, int[] rows, Work work)
{
    // Rough nanoseconds for each step; only their ratios matter, and no answer depends on a clock.
    private const double KeyCost = 14;
    private const double MemberCost = 70;
    private const double ComparisonCost = 4;

    private const int TrialBands = 3;

    // In a bucket up to this size a row walks as far whether or not the rows are close.
    private const int ShortWalk = 5;

    private readonly ConcurrentStack<Scratch> _idle = new();

    /// <summary>The plan that should take least time, found by trying a few bands of each width; null if there are no plans.</summary>
    /// <param name="plans">Narrowest first.</param>
    public (BandPlan Plan, double Nanoseconds)? Cheapest(IEnumerable<BandPlan> plans)
    {
        (BandPlan Plan, double Nanoseconds)? best = null;
        foreach (BandPlan plan in plans)
        {
            double keys = KeyCost * rows.Length;
            if (plan.BandCount * keys >= best?.Nanoseconds)
            {
                break;
            }

            double[] wastes = new double[TrialBands];
            work.For(TrialBands, band =>
                VisitBuckets(plan, band, Buckets.Each(bucket => wastes[band] += Waste(bucket, plan.MaxDistance))));
            double cost = plan.BandCount * (keys + (wastes.Sum() / TrialBands));
            if (best is null || cost < best.Value.Nanoseconds)
            {
                best = (plan, cost);
            }
        }

        return best;
    }

    public void Propose(BandPlan plan, CandidateLists candidates) => work.For(
        plan.BandCount,
        () => new BucketPairs(codes, plan.MaxDistance, candidates, work),
        (band, pairs) =>
            VisitBuckets(plan, band, (members, ends) => pairs.Propose(members, ends, plan.FirstBand + band)),
        "Finding candidates");

    private void VisitBuckets(BandPlan plan, int band, Buckets.Visitor visit)
    {
        work.Token.ThrowIfCancellationRequested();
        Scratch scratch = _idle.TryPop(out Scratch? idle) ? idle : new(rows.Length);
        symbols.Keys(plan.Band(band), rows, scratch.Keys);
        scratch.Buckets.Visit(scratch.Keys, rows, visit);
        _idle.Push(scratch);
    }

    // A row walks its bucket until it meets close rows, so its cost falls as their share rises.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Waste(ReadOnlySpan<int> bucket, int maxDistance)
    {
        int tried = bucket.Length > ShortWalk ? Math.Min(ShortWalk + (bucket.Length / 16), 256) : 0, close = 0;
        for (int i = 0; i < tried; i++)
        {
            close += SignCode.Distance(codes[bucket[i]], codes[bucket[i + 1]]) <= maxDistance ? 1 : 0;
        }

        double walk = Math.Min((bucket.Length - 1) / 2.0, close > 0 ? 2.0 * tried / close : double.MaxValue);
        return bucket.Length * (MemberCost + (ComparisonCost * walk));
    }

    private sealed class Scratch(int rowCount)
    {
        public uint[] Keys { get; } = new uint[rowCount];

        public Buckets Buckets { get; } = new();
    }
}
