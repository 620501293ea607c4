namespace SignFull.Core.Search;

/// <summary>The best hits so far. Offer rows by rising index, so that of equal ones the first stay.</summary>
internal sealed class HitList(int top, double floor)
{
    private static readonly Comparer<Hit> WorstFirst = Comparer<Hit>.Create((left, right) => Hit.BestFirst(right, left));

    private readonly PriorityQueue<Hit, Hit> _hits = new(WorstFirst);

    /// <summary>The least estimate that can still enter.</summary>
    public double Floor { get; private set; } = floor;

    /// <summary>The best of several lists of hits, in order.</summary>
    public static Hit[] Best(IEnumerable<Hit> hits, int top)
    {
        Hit[] sorted = [.. hits];
        sorted.AsSpan().Sort(Hit.BestFirst);
        return sorted.Length > top ? sorted[..top] : sorted;
    }

    /// <summary>Takes a hit that is at or over <see cref="Floor"/>, and says whether that raised the floor.</summary>
    public bool Add(Hit hit)
    {
        if (_hits.Count == top)
        {
            _hits.DequeueEnqueue(hit, hit);
        }
        else
        {
            _hits.Enqueue(hit, hit);
        }

        if (_hits.Count < top)
        {
            return false;
        }

        Floor = Math.BitIncrement(_hits.Peek().RawEstimate);
        return true;
    }

    /// <summary>Empties the list into an array, best first.</summary>
    public Hit[] Drain()
    {
        var sorted = new Hit[_hits.Count];
        for (int i = sorted.Length - 1; i >= 0; i--)
        {
            sorted[i] = _hits.Dequeue();
        }

        return sorted;
    }
}
