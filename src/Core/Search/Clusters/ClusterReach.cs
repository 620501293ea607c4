using SignFull.Core.Common;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// How far from its own cluster a query must look. A row at distance d lies in a cluster whose margin is at most d,
/// and in many dimensions it is a small share of d. The reach is that share: a query visits the clusters whose margin
/// is within the reach times the distance of its worst hit. It is measured on some of the rows themselves, as
/// queries.
/// </summary>
internal static class ClusterReach
{
    private const int SampleRows = 256;
    private const ulong SampleKey = 0x7265616368;

    /// <summary>Every sampled row is measured against this many neighbours, whatever the search asks for.</summary>
    private const int Neighbors = 16;

    private const int MostHits = 8192;

    /// <summary>With fewer neighbours than this outside their query's cluster, the sample says too little.</summary>
    private const int LeastCrossings = 200;

    /// <summary>
    /// How much the reach is widened for each factor of e by which the loss allowed is finer than the sample can
    /// show.
    /// </summary>
    private const double TailGrowth = 0.1;

    /// <summary>The distance between unit rows at a cosine, and a little more for rounding.</summary>
    public static double Distance(double cosine) => Math.Sqrt(Math.Max(2 - (2 * cosine), 0) + 1e-5);

    public static double Measure(ClusteredRows rows, SearchOptions options, Work work)
    {
        int[] members = rows.Layout.Members;
        int[] sample = [.. Enumerable.Range(0, SampleRows)
            .Select(i => members[Mix.At(SampleKey, (ulong)i) % (uint)members.Length])];
        ClusterQuery?[] queries = rows.AsQueries(sample, work);
        Hit[][] Exact(SearchOptions wanted) =>
            new ClusterSearch(rows).Search(queries.Length, i => queries[i], wanted, reach: 1, work);

        Hit[][] hits = Exact(new SearchOptions { Top = Neighbors + 1 });
        if (options.Top is not <= Neighbors + 1)
        {
            Hit[][] asked = Exact(options with { Top = Math.Min(options.Top ?? MostHits, MostHits) });
            if (asked.Count(found => found.Length == MostHits) > SampleRows / 10)
            {
                return 1;
            }

            hits = [.. hits.Zip(asked, (nearest, more) => more.Length > nearest.Length ? more : nearest)];
        }

        return Quantile(Shares(rows, queries, hits), 1 - options.Recall!.Value);
    }

    /// <summary>
    /// Margin over distance, rising. Only neighbours in other clusters count, so that rows with close copies, which
    /// never need another cluster, do not hide the needs of queries that have none.
    /// </summary>
    private static List<double> Shares(ClusteredRows rows, ClusterQuery?[] queries, Hit[][] hits)
    {
        List<double> shares = [];
        float[] margins = new float[rows.Centroids.Count];
        for (int i = 0; i < queries.Length; i++)
        {
            if (queries[i] is { } query)
            {
                rows.Centroids.Margins(query.CentroidDots, margins);
                shares.AddRange(hits[i]
                    .Select(hit => margins[rows.Layout.ClusterOf[hit.Index]] / Distance(hit.RawEstimate))
                    .Where(share => share > 0));
            }
        }

        shares.Sort();
        return shares;
    }

    private static double Quantile(List<double> shares, double loss)
    {
        if (shares.Count < LeastCrossings)
        {
            return 1;
        }

        double missed = loss * shares.Count;
        return Math.Min(
            missed >= 1 ? shares[^(int)missed] : shares[^1] * (1 - (TailGrowth * PortableMath.Log(missed))), 1);
    }
}
