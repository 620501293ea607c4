namespace SignFull.Core.Partitioning.Stages;

internal static class Chunks
{
    /// <summary>Cuts a stream into runs of about the given weight, so that memory does not depend on how long rows are.</summary>
    public static IEnumerable<List<T>> ByWeight<T>(this IEnumerable<T> items, Func<T, long> weigh, long weight)
    {
        (List<T> chunk, long held) = ([], 0);
        foreach (T item in items)
        {
            chunk.Add(item);
            if ((held += weigh(item)) >= weight)
            {
                yield return chunk;
                (chunk, held) = ([], 0);
            }
        }

        if (chunk.Count > 0)
        {
            yield return chunk;
        }
    }
}
