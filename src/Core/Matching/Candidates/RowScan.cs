using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Search;
using SignFull.Core.Search.Bands;
using SignFull.Core.Search.Kernels;
using SignFull.Core.Search.Reference;

namespace SignFull.Core.Matching.Candidates;

/// <summary>
/// Scans the signs of some rows with other rows at full precision, for those whose true cosine may reach a threshold.
/// Many dense vectors go by cluster instead.
/// </summary>
internal sealed class RowScan
{
    private const int QueryRows = 1024;

    // Below this so few rows can be dropped early that trying costs more than it saves.
    private const double LeastToSieve = 0.25;

    private readonly SketchedRows _sketched;
    private readonly int[] _stored;
    private readonly SketchSearch _search;
    private readonly int _queryRows;
    private readonly SearchOptions _exactly;

    /// <param name="recall">The chance of proposing a pair at the threshold; null leaves out next to nothing.</param>
    /// <param name="top">The most rows to propose for one query; null for all.</param>
    public RowScan(SketchedRows sketched, int[] stored, double threshold, double? recall, int? top, Work work)
    {
        (_sketched, _stored) = (sketched, stored);
        _exactly = new SearchOptions { Top = top, Threshold = threshold, Recall = recall ?? 1 };
        SketchSet set = SignsOf(sketched, stored, work);

        // A normal error passes sqrt(2 ln(1 / p)) standard errors with a chance well under p, which leaves room for skew.
        var estimator = Estimator.Create(sketched.Sketcher, null, EstimatorKind.MismatchNormalized);
        double miss = (1 - recall) / 2 ?? 1e-5, near = Math.Min(threshold, 0.999);
        double least = near - (Math.Sqrt(-2 * Math.Log(miss)) * estimator.StandardError(near));
        bool maySieve = recall is not null && least >= LeastToSieve;
        _search = new SketchSearch(set, estimator, new SearchOptions
        {
            Top = top,
            Threshold = least > -1 ? least : null,
            Recall = maySieve ? 1 - miss : null,
        });
        _queryRows = top is null ? Math.Clamp(4_000_000 / Math.Max(stored.Length, 1), 8, QueryRows) : QueryRows;
    }

    /// <summary>The rows proposed for each query, best first, a batch of queries at a time.</summary>
    public IEnumerable<(int Row, int[] Proposed)[]> Run(int[] queries, string step, Work work) =>
        Run(queries, earlierOnly: false, step, work);

    /// <summary>Each pair of the stored rows once, as a <see cref="Pair.Key"/>, in order and in batches.</summary>
    public IEnumerable<ulong[]> Pairs(string step, Work work) =>
        from batch in Run(_stored, earlierOnly: true, step, work)
        select batch.SelectMany(query =>
            query.Proposed.Where(other => other < query.Row).Order().Select(other => Pair.Key(query.Row, other))).ToArray();

    private static SketchSet SignsOf(SketchedRows sketched, int[] rows, Work work)
    {
        int[][] parts = [.. rows.Chunk(SketchSet.BlockRows)];
        var blocks = new byte[parts.Length][];
        work.For(parts.Length, part => blocks[part] = BlockOf(sketched.Codes, parts[part]));

        var set = new SketchSet(sketched.Sketcher);
        for (int part = 0; part < parts.Length; part++)
        {
            set.AddBlock(blocks[part], parts[part].Length);
        }

        return set;
    }

    private static byte[] BlockOf(SignCode[] codes, int[] rows)
    {
        const int ByteCount = SignCode.Bits / 8;
        byte[] block = new byte[SketchSet.BlockBytes(rows.Length, ByteCount)];
        Span<SignCode> strip = stackalloc SignCode[BlockLayout.StripRows];
        for (int first = 0; first < rows.Length; first += strip.Length)
        {
            for (int i = 0; i < strip.Length; i++)
            {
                strip[i] = first + i < rows.Length ? codes[rows[first + i]] : default;
            }

            ByteTile.Transpose(SignCode.AsBytes(strip), strip.Length, block.AsSpan(first * ByteCount));
        }

        return block;
    }

    private IEnumerable<(int Row, int[] Proposed)[]> Run(int[] queries, bool earlierOnly, string step, Work work) =>
        _sketched.Vectors.AreNumbers && VectorPartners.Among(_sketched.Vectors, _stored, work) is { } partners
            ? partners.Propose(queries, _exactly, earlierOnly, step, work)
            : ScanSigns(queries, step, work);

    private IEnumerable<(int Row, int[] Proposed)[]> ScanSigns(int[] queries, string step, Work work)
    {
        for (int start = 0; start < queries.Length; start += _queryRows)
        {
            work.Progress(step, start, queries.Length);
            int[] rows = queries[start..Math.Min(start + _queryRows, queries.Length)];
            Hit[][] hits = _search.Search(_sketched.Vectors.Gather(rows), 0, rows.Length, work);
            var found = new (int, int[])[rows.Length];
            for (int i = 0; i < rows.Length; i++)
            {
                found[i] = (rows[i], Array.ConvertAll(hits[i], hit => _stored[hit.Index]));
            }

            yield return found;
        }
    }
}
