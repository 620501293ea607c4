using System.Runtime.CompilerServices;
using SignFull.Core.Features;

namespace SignFull.Core.Evaluation;

/// <summary>The exact cosines of one row with all queries at once, equal to <see cref="VectorBatch.Cosine"/>. Thread-safe.</summary>
internal sealed class ExactCosines(VectorBatch queries)
{
    // For each feature, the queries that have it. Merging every pair of sparse rows is some fifty times slower.
    private readonly Dictionary<uint, (int Row, float Value)[]> _postings = InvertedIndex.Of(queries);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(VectorBatch rows, int row, Span<double> cosines)
    {
        bool bothSparse = rows.IsSparse && queries.IsSparse;
        if (bothSparse)
        {
            cosines.Clear();
            ReadOnlySpan<uint> features = rows.Features(row);
            ReadOnlySpan<float> values = rows.Values(row);
            for (int i = 0; i < features.Length; i++)
            {
                if (_postings.TryGetValue(features[i], out (int, float)[]? postings))
                {
                    double value = values[i];
                    foreach ((int query, float other) in postings)
                    {
                        cosines[query] += value * other;
                    }
                }
            }
        }

        for (int query = 0; query < cosines.Length; query++)
        {
            // Near 1 and -1 the pairwise form mends the rounding.
            if (!bothSparse || Math.Abs(cosines[query]) > 0.999)
            {
                cosines[query] = queries.Cosine(query, rows, row);
            }
        }
    }
}
