using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Evaluation;

/// <summary>What exact cosine gives for each sampled query, among all other rows that are not blank.</summary>
internal sealed class ExactAnswers
{
    private const int CosinesAtOnce = 1 << 19;

    private readonly PriorityQueue<int, (double Cosine, int Lateness)>[] _best;
    private readonly List<int>[][] _over;

    /// <summary>For each query, the cosine under which a row can be of no interest.</summary>
    private readonly double[] _floors;

    public ExactAnswers(QuerySample sample, int top, double[] thresholds, Work work)
    {
        (Sample, Top, Thresholds) = (sample, Math.Min(top, sample.RowCount - 1), thresholds);
        int queries = sample.Queries.Count;
        _best = [.. sample.QueryRows.Select(_ => new PriorityQueue<int, (double, int)>())];
        _over = Array.ConvertAll(thresholds, _ => Array.ConvertAll(sample.QueryRows, _ => new List<int>()));
        _floors = [.. Enumerable.Repeat(double.NegativeInfinity, queries)];

        var exact = new ExactCosines(sample.Queries);
        int step = Math.Max(CosinesAtOnce / queries, 1), first = 0;
        double[] cosines = new double[step * queries];
        foreach (VectorBatch batch in sample.Batches)
        {
            for (int start = 0; start < batch.Count; start += step)
            {
                work.Progress("Computing exact cosines", first + start, sample.RowCount);
                int count = Math.Min(step, batch.Count - start);
                work.For(count, row => exact.Fill(batch, start + row, cosines.AsSpan(row * queries, queries)));
                for (int row = 0; row < count; row++)
                {
                    if (!batch.IsBlank(start + row))
                    {
                        Offer(first + start + row, cosines.AsSpan(row * queries, queries));
                    }
                }
            }

            first += batch.Count;
        }

        Nearest = Array.ConvertAll(_best, best => best.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => (item.Element, item.Priority.Cosine)).ToArray());
    }

    public QuerySample Sample { get; }

    public int Top { get; }

    public double[] Thresholds { get; }

    /// <summary>Each query's top rows, best first and the earlier on a tie.</summary>
    public (int Row, double Cosine)[][] Nearest { get; }

    public long PairsOver(int threshold) => _over[threshold].Sum(rows => (long)rows.Count);

    public bool IsOver(int threshold, int query, int row) => _over[threshold][query].BinarySearch(row) >= 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int row, ReadOnlySpan<double> cosines)
    {
        for (int query = 0; query < cosines.Length; query++)
        {
            if (cosines[query] >= _floors[query] && row != Sample.QueryRows[query])
            {
                Take(query, row, cosines[query]);
            }
        }
    }

    private void Take(int query, int row, double cosine)
    {
        PriorityQueue<int, (double Cosine, int Lateness)> best = _best[query];
        if (best.Count < Top)
        {
            best.Enqueue(row, (cosine, -row));
        }
        else
        {
            best.EnqueueDequeue(row, (cosine, -row));
        }

        double floor = best.Count == Top && best.TryPeek(out _, out (double Cosine, int) worst) ? Math.BitIncrement(worst.Cosine) : double.NegativeInfinity;
        for (int i = 0; i < Thresholds.Length; i++)
        {
            floor = Math.Min(floor, Thresholds[i]);
            if (cosine >= Thresholds[i])
            {
                _over[i][query].Add(row);
            }
        }

        _floors[query] = floor;
    }
}
