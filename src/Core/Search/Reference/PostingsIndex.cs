using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Search.Reference;

/// <summary>
/// Sparse rows listed by feature. One pass over a query's features gives its cosine with every row, added in the
/// order that <see cref="VectorBatch.Cosine"/> adds in, so nothing is missed and a faint match costs no more than a
/// clear one.
/// </summary>
internal sealed class PostingsIndex : INeighborIndex
{
    /// <summary>Above this a sum may belong to an equal row, whose cosine is 1 whatever the rounding.</summary>
    private const double NearlyOne = 0.9999;

    /// <summary>Sums are passed over this many at a time when none can be a hit.</summary>
    private const int Stretch = 128;

    /// <summary>
    /// A feature that one row in so many has is written out for every row, since whole vectors add up sooner.
    /// </summary>
    private const int CommonShare = 6;

    private readonly ReferenceRows _rows;
    private readonly bool[] _isBlank;

    private readonly Dictionary<uint, FeatureList> _lists = [];
    private readonly Posting[] _postings;

    public PostingsIndex(ReferenceRows rows, Work work)
    {
        (_rows, _isBlank) = (rows, new bool[rows.Count]);
        var vectors = new RowVector[rows.Count];
        work.For(rows.Count, row => vectors[row] = rows[row], "Reading the reference");
        _postings = new Posting[Reserve(vectors, work)];
        Fill(vectors, work);
    }

    public int Count => _rows.Count;

    private int PaddedCount => (Count + Vector<float>.Count - 1) & -Vector<float>.Count;

    public Hit[][] Search(Queries queries, SearchOptions options, Work work)
    {
        VectorBatch asking = queries.Rows!;
        var found = new Hit[asking.Count][];
        work.For(asking.Count, () => new double[PaddedCount], (query, sums) =>
            found[query] = asking.IsBlank(query) ? [] : Best(new(asking, query), sums, options), "Searching");
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Feature(ReadOnlySpan<uint> features, int entry) =>
        features.IsEmpty ? (uint)entry : features[entry];

    /// <summary>Gives each feature room for its postings, with its end at the start of that room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Reserve(RowVector[] vectors, Work work)
    {
        foreach ((VectorBatch batch, int row) in vectors)
        {
            work.Token.ThrowIfCancellationRequested();
            ReadOnlySpan<uint> features = batch.Features(row);
            for (int entry = 0, entries = batch.Values(row).Length; entry < entries; entry++)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(_lists, Feature(features, entry), out _).Count++;
            }
        }

        int total = 0;
        foreach (uint feature in _lists.Keys)
        {
            ref FeatureList list = ref CollectionsMarshal.GetValueRefOrNullRef(_lists, feature);
            list = list.Count > Count / CommonShare ? new(0, 0, new float[PaddedCount]) : list with { End = total };
            total = checked(total + list.Count);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(RowVector[] vectors, Work work)
    {
        for (int index = 0; index < vectors.Length; index++)
        {
            work.Progress("Indexing the reference", index, vectors.Length);
            (VectorBatch batch, int row) = vectors[index];
            ReadOnlySpan<uint> features = batch.Features(row);
            ReadOnlySpan<float> values = batch.Values(row);
            _isBlank[index] = batch.IsBlank(row);
            for (int entry = 0; entry < values.Length; entry++)
            {
                ref FeatureList list = ref CollectionsMarshal.GetValueRefOrNullRef(_lists, Feature(features, entry));
                if (list.Column is null)
                {
                    _postings[list.End++] = new(index, values[entry]);
                }
                else
                {
                    list.Column[index] = values[entry];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Hit[] Best(RowVector query, double[] sums, SearchOptions options)
    {
        AddUp(query.Batch.Features(query.Row), query.Batch.Values(query.Row), sums);
        var hits = new HitList(options.Top ?? int.MaxValue, options.Floor);

        // Ties go by index, so nothing later can enter a top that is full of ones.
        for (int first = 0; first < Count && !(hits.IsFull && hits.Floor == 1); first += Stretch)
        {
            ReadOnlySpan<double> some = sums.AsSpan(first, Math.Min(Stretch, Count - first));
            if (TensorPrimitives.Max(some) >= Math.Min(hits.Floor, NearlyOne))
            {
                Offer(query, first, some, hits);
            }
        }

        return hits.BestFirst();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(RowVector query, int first, ReadOnlySpan<double> sums, HitList hits)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            double cosine = sums[i] > NearlyOne ? query.Cosine(_rows[first + i]) : sums[i];
            if (cosine >= hits.Floor && !_isBlank[first + i])
            {
                hits.Offer(new Hit(first + i, Math.Max(cosine, -1)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddUp(ReadOnlySpan<uint> features, ReadOnlySpan<float> values, double[] sums)
    {
        Array.Clear(sums);
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(sums.AsSpan());
        for (int entry = 0; entry < values.Length; entry++)
        {
            double weight = values[entry];
            _lists.TryGetValue(Feature(features, entry), out FeatureList list);
            ReadOnlySpan<Vector<float>> column = MemoryMarshal.Cast<float, Vector<float>>(list.Column.AsSpan());
            for (int i = 0; i < column.Length; i++)
            {
                Vector.Widen(column[i], out Vector<double> low, out Vector<double> high);
                wide[2 * i] += weight * low;
                wide[(2 * i) + 1] += weight * high;
            }

            foreach (Posting posting in _postings.AsSpan(list.End - list.Count, list.Count))
            {
                sums[posting.Row] += weight * posting.Value;
            }
        }
    }

    /// <summary>
    /// Where a feature's postings end and how many there are; or, for a common one, its value in every row.
    /// </summary>
    private record struct FeatureList(int End, int Count, float[]? Column);

    private readonly record struct Posting(int Row, float Value);
}
