using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Features;

namespace SignFull.Core.Search;

/// <summary>
/// Finds nearest rows by exact cosine, with sketches to choose which cosines to take. A row that belongs in the top
/// has an estimate within a few standard errors of the worst cosine in it, so a query's shortlist is made longer until
/// its estimates have fallen that far. Clear matches cost few cosines, and faint ones as many as they need.
/// </summary>
/// <param name="options">Top and Threshold apply to exact cosines. Recall is the chance of finding a row that only just belongs; 1 takes every cosine.</param>
/// <param name="vectorAt">A stored row's vector, by its index. It is called on any thread.</param>
internal sealed class RerankedSearch(SketchSet stored, Estimator estimator, SearchOptions options, Func<int, (VectorBatch Rows, int Row)> vectorAt)
{
    public const double DefaultRecall = 0.999;

    /// <summary>A shortlist that falls short is tried again at this many times the length. The floor by then keeps it from filling needlessly.</summary>
    private const int Growth = 256;

    /// <summary>
    /// A shortlist stops growing here, unless Top needs more. That bounds the work for a query among very many rows
    /// that their sketches cannot tell apart, where any of them is nearly as good as the best.
    /// </summary>
    private const int MaxShortlist = 4096;

    /// <summary>How many shortlisted rows are held at once.</summary>
    private const int MaxHeld = 1 << 22;

    private readonly Dictionary<int, SketchSearch> _searches = [];

    // Half of the allowed loss goes to the margin, and half to the scan's early drops.
    private readonly double _recall = (1 + (options.Recall ?? DefaultRecall)) / 2;

    /// <summary>How many standard errors an estimate may fall short by.</summary>
    private double Margin => field = field != 0 ? field : StandardNormal.InverseTail(1 - _recall);

    private int Top => Math.Min(options.Top ?? int.MaxValue, stored.Count);

    /// <summary>For each query, hits whose values are exact cosines, best first and ties by index. A blank row gets none.</summary>
    public Hit[][] Search(VectorBatch queries, int start, int count, Work work) =>
        ProjectedQueries.Search(stored.Sketcher.Matrix, queries, start, count, work, run => Search(queries, run, work));

    private Hit[][] Search(VectorBatch queries, ProjectedQueries run, Work work)
    {
        var best = new Hit[run.Count][];
        Array.Fill(best, []);
        double[] floors = new double[run.Count];
        Array.Fill(floors, LeastEstimate(options.Floor));
        int[] open = Top == 0 ? [] : [.. Enumerable.Range(0, run.Count)];
        int length = (int)Math.Min(_recall == 1 ? stored.Count : options.Top is null ? 256 : (2L * Top) + 14, stored.Count);
        int longest = (int)Math.Min(Math.Max(MaxShortlist, 16L * Top), stored.Count);
        for (; open.Length > 0; length = (int)Math.Min((long)length * Growth, longest))
        {
            bool[] settled = new bool[run.Count];
            foreach (int[] slice in open.Chunk(Math.Max(MaxHeld / length, 1)))
            {
                Hit[][] shortlists = Shortlister(length).Search(slice.Length, i => run.At(slice[i], estimator, floors[slice[i]]), work);
                work.For(slice.Length, () => new ExactQuery(), (i, cosines) =>
                {
                    int query = slice[i];
                    cosines.Load(queries, run.Start + query);
                    Hit[] exact = best[query] = Rerank(shortlists[i], best[query], cosines, ref floors[query], work);

                    // Nothing beats a cosine of 1, and rows with equal sketches come by index already.
                    settled[query] = shortlists[i].Length < length || shortlists[i][^1].RawEstimate < floors[query] || (exact.Length == Top && exact[^1].RawEstimate == 1);
                }, "Comparing");
            }

            open = length >= longest ? [] : Array.FindAll(open, query => !settled[query]);
        }

        return best;
    }

    /// <summary>Takes cosines down the shortlist for as long as a row can still belong, and raises the floor on the way.</summary>
    private Hit[] Rerank(Hit[] shortlist, Hit[] earlier, ExactQuery cosines, ref double floor, Work work)
    {
        var known = new HashSet<int>(Array.ConvertAll(earlier, hit => hit.Index));
        var top = new HitList(Top, options.Floor);
        top.Offer(earlier);
        for (int i = 0; i < shortlist.Length && shortlist[i].RawEstimate >= floor; i++)
        {
            work.Token.ThrowIfCancellationRequested();
            int index = shortlist[i].Index;
            if (!known.Contains(index) && vectorAt(index) is var (rows, row) && top.Offer(new Hit(index, cosines.Cosine(rows, row))))
            {
                floor = Math.Max(floor, LeastEstimate(top.Floor));
            }
        }

        return top.BestFirst();
    }

    /// <summary>The estimate that a row at this cosine stays over, with the chance asked for.</summary>
    private double LeastEstimate(double cosine) => cosine <= -1 || _recall == 1 ? double.NegativeInfinity
        : cosine - (Margin * estimator.StandardError(Math.Min(cosine, 1 - (8.0 / stored.Sketcher.Matrix.ProjectionCount))));

    private SketchSearch Shortlister(int length) => _searches.TryGetValue(length, out SketchSearch? search)
        ? search
        : _searches[length] = new SketchSearch(stored, estimator, new SearchOptions { Top = length, Recall = _recall });
}
