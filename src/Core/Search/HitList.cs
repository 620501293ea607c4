namespace SignFull.Core.Search;

/// <summary>The best hits so far, offered in any order.</summary>
internal sealed class HitList(int top, double floor)
{
    /// <summary>A top this short is likely to fill, so it gets its room at once.</summary>
    private const int ShortTop = 32;

    private readonly PriorityQueue<Hit, Hit> _worstFirst = new(top <= ShortTop ? top : 0);

    /// <summary>No estimate under this can enter.</summary>
    public double Floor { get; private set; } = floor;

    public bool IsFull => _worstFirst.Count == top;

    /// <summary>Takes a hit if it belongs, and says whether that raised the floor.</summary>
    public bool Offer(Hit hit)
    {
        if (!(hit.RawEstimate >= Floor))
        {
            return false;
        }

        if (IsFull)
        {
            _worstFirst.EnqueueDequeue(hit, hit);
        }
        else
        {
            _worstFirst.Enqueue(hit, hit);
        }

        double before = Floor;
        Floor = IsFull ? _worstFirst.Peek().RawEstimate : Floor;
        return Floor > before;
    }

    public void Offer(Hit[] hits)
    {
        foreach (Hit hit in hits)
        {
            Offer(hit);
        }
    }

    public Hit[] BestFirst()
    {
        var hits = new Hit[_worstFirst.Count];
        int count = 0;
        foreach ((Hit hit, _) in _worstFirst.UnorderedItems)
        {
            hits[count++] = hit;
        }

        Array.Sort(hits);
        Array.Reverse(hits);
        return hits;
    }
}
