namespace SignFull.Core.Search;

/// <summary>
/// Hands out hits query by query while holding only so many. Queries are searched in runs, which start short enough
/// for the worst case and lengthen for as long as hits turn out to be few.
/// </summary>
/// <param name="maxHits">The most that one query can find.</param>
internal sealed class QueryRuns(int maxHits)
{
    private const int HitsAtOnce = 1 << 19;

    private long _length = (HitsAtOnce / (maxHits + 1L)) + 1;

    /// <param name="search">Searches a start and a count of the queries.</param>
    public IEnumerable<(int Query, Hit[] Hits)> Search(int queries, Func<int, int, Hit[][]> search)
    {
        for (int start = 0, count; start < queries; start += count)
        {
            count = (int)Math.Min(_length, queries - start);
            Hit[][] found = search(start, count);
            long held = 1;
            for (int i = 0; i < count; i++)
            {
                held += found[i].Length;
                yield return (start + i, found[i]);
            }

            _length = Math.Clamp((long)HitsAtOnce * count / held, 1, Math.Max(_length, 4L * count));
        }
    }
}
