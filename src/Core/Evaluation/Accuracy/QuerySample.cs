using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Core.Evaluation;

/// <summary>
/// Every row as a vector, and a seeded sample of them to search with. Only the queries are sampled:
/// a sample of one row in a hundred would hold both ends of only one duplicate pair in ten thousand.
/// </summary>
internal sealed class QuerySample
{
    private const int MaxTruePairs = 2_000_000, MinQueries = 20;

    private readonly RowTable _rows;
    private readonly RowVectors _vectors;

    /// <param name="thinAt">If given, the sample shrinks where very many of its pairs would have this cosine or more.</param>
    public QuerySample(RowTable rows, FeatureMap features, int size, double? thinAt, long seed, Work work)
    {
        (_rows, _vectors) = (rows, new(rows, features));
        bool[] isBlank = new bool[rows.Count];
        work.For(rows.Batches.Count, batch =>
        {
            VectorBatch vectors = _vectors.OfBatch(batch);
            for (int row = 0; row < vectors.Count; row++)
            {
                isBlank[rows.StartOf(batch) + row] = vectors.IsBlank(row);
            }
        }, "Turning rows into vectors");

        BlankRows = [.. Enumerable.Range(0, rows.Count).Where(row => isBlank[row])];
        int[] filled = [.. Enumerable.Range(0, rows.Count).Where(row => !isBlank[row])];
        RowCount = filled.Length;
        if (RowCount < 2)
        {
            throw new SignFullException(ErrorId.TooFewRows, Fault.Data,
                Invariant($"Accuracy is measured on pairs, so it needs at least two rows that are not blank, not {RowCount}. Check the input and -Property."));
        }

        Shuffle.InPlace(filled.AsSpan(), Mix.Scramble((ulong)seed));
        if (thinAt is { } threshold)
        {
            // Neighbours in the shuffled order are random pairs.
            double share = Enumerable.Range(1, Math.Min(RowCount - 1, 1000)).Average(at => _vectors.Of(filled[at - 1]).Cosine(_vectors.Of(filled[at])) >= threshold ? 1 : 0);
            size = (int)Math.Min(size, Math.Max(MaxTruePairs / (share * RowCount), MinQueries));
        }

        QueryRows = [.. filled.Take(size).Order()];
        Queries = _vectors.Gather(QueryRows);
    }

    public IEnumerable<VectorBatch> Batches => Enumerable.Range(0, _rows.Batches.Count).Select(_vectors.OfBatch);

    /// <summary>Without the blank ones.</summary>
    public int RowCount { get; }

    public List<int> BlankRows { get; }

    /// <summary>Where each query is among all rows.</summary>
    public int[] QueryRows { get; }

    public VectorBatch Queries { get; }

    /// <summary>As many queries as keep the work to seconds. Signs are scanned; other codings are scored pair by pair.</summary>
    public static int DefaultSize(int rows, IEnumerable<Trial> trials) =>
        Math.Clamp((trials.All(trial => trial.Coding.IsSign) ? 50_000_000 : 10_000_000) / rows, 100, 1000);

    public double Cosine(int query, int row) => new RowVector(Queries, query).Cosine(_vectors.Of(row));
}
