namespace SignFull.Core.Features;

/// <summary>Sparse rows listed by feature, so that another row meets them all in one pass over its own features.</summary>
internal static class InvertedIndex
{
    /// <summary>For each feature, the rows that have it, rising. Dense rows give none.</summary>
    public static Dictionary<uint, (int Row, float Value)[]> Of(VectorBatch rows)
    {
        Dictionary<uint, List<(int, float)>> postings = [];
        for (int row = 0; row < rows.Count; row++)
        {
            ReadOnlySpan<uint> features = rows.Features(row);
            for (int i = 0; i < features.Length; i++)
            {
                if (!postings.TryGetValue(features[i], out List<(int, float)>? list))
                {
                    postings[features[i]] = list = [];
                }

                list.Add((row, rows.Values(row)[i]));
            }
        }

        return postings.ToDictionary(entry => entry.Key, entry => entry.Value.ToArray());
    }
}
