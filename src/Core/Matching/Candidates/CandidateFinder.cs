using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Matching.Candidates;

/// <summary>Proposes the pairs that may meet a threshold, by whichever way is cheapest for the number of rows.</summary>
internal sealed class CandidateFinder(SketchedRows sketched, RowKind kind, DedupOptions options, Work work)
{
    // Rough nanoseconds to scan one pair, on the scale of BandSearch's costs.
    private const double ScanCost = 0.25;

    /// <summary>How many rows a scan proposes for each. By default one more than a list holds, to show that it was too short.</summary>
    public int Partners { get; init; } = CandidateLists.Capacity + 1;

    /// <summary>For a join, the first row of the second table. Pairs then have a row of each.</summary>
    public int? FirstQuery { get; init; }

    /// <summary>
    /// This task's rows, where several share the search. Only their vectors are used. A scan is divided by
    /// row, and any other search of a group falls to the task that has its first row.
    /// </summary>
    public Predicate<int> Owns { get; init; } = _ => true;

    /// <summary>The rows split into those that may match each other: by group key, where there is one.</summary>
    public static int[][] Partition(int[] rows, ulong[]? groupKeys) =>
        groupKeys is null ? [rows] : [.. rows.GroupBy(row => groupKeys[row]).Select(group => group.ToArray())];

    /// <summary>The proposed pairs, as <see cref="CandidateLists.ToPairs"/> gives them, and the rows that had too many.</summary>
    public (List<ulong> Pairs, bool[] Crowded) Find(int[] rows, double threshold)
    {
        bool banded = false;
        var candidates = new CandidateLists(sketched.Codes.Length);
        foreach (int[] part in Partition(rows, sketched.GroupKeys))
        {
            work.Token.ThrowIfCancellationRequested();
            if (part.Length <= Math.Min(Partners, CandidateLists.Capacity))
            {
                ProposeAll(part is [int head, ..] && Owns(head) ? part : [], candidates);
            }
            else if (TryBands(part, threshold, candidates))
            {
                banded = true;
            }
            else if (FirstQuery is { } first)
            {
                int[] queries = Array.FindAll(part, row => row >= first), reference = Array.FindAll(part, row => row < first);
                Scan(queries, reference, Partners, threshold, candidates);
                Scan(reference, queries, Partners / 2, threshold, candidates);
            }
            else
            {
                Scan(Array.FindAll(part, Owns), part, Partners, threshold, candidates);
            }
        }

        List<ulong> pairs = candidates.ToPairs();
        pairs.RemoveAll(pair => !MayPair(pair));
        if (banded)
        {
            sketched.Symbols!.DropUnlikely(pairs, threshold, 1 - options.Recall, work);
        }

        return (pairs, candidates.Crowded);
    }

    public bool MayPair(ulong pair) =>
        FirstQuery is not { } first || (Pair.RowsOf(pair) is var (row, other) && row >= first && other < first);

    private static void ProposeAll(int[] rows, CandidateLists candidates)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                candidates.Add(rows[i], rows[j], 0);
            }
        }
    }

    private bool TryBands(int[] rows, double threshold, CandidateLists candidates)
    {
        if (sketched.Symbols is null || rows.Length <= options.AlwaysScanRows)
        {
            return false;
        }

        var bands = new BandSearch(sketched.Symbols, sketched.Codes, rows, work);
        double scanCost = ScanCost * Math.Pow(Math.Max(rows.Length, DedupOptions.DefaultAlwaysScanRows), 2);
        if (bands.Cheapest(BandPlan.Options(kind, threshold, options.Recall)) is not var (plan, cost) || cost > scanCost)
        {
            return false;
        }

        if (Owns(rows[0]))
        {
            bands.Propose(plan, candidates);
        }

        return true;
    }

    private void Scan(int[] rows, int[] among, int partners, double threshold, CandidateLists candidates)
    {
        // One more for the row itself.
        double? recall = options.Exhaustive ? null : options.Recall;
        var scan = new RowScan(sketched, among, threshold, recall, partners + 1, work);
        foreach (var batch in among.Length == 0 ? [] : scan.Run(rows, "Comparing sketches", work))
        {
            foreach ((int row, int[] proposed) in batch)
            {
                for (int rank = 0; rank < proposed.Length; rank++)
                {
                    if (proposed[rank] != row)
                    {
                        candidates.Add(row, proposed[rank], rank);
                    }
                }
            }
        }
    }
}
