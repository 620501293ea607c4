namespace SignFull.Core.Search.Clusters;

/// <summary>One query against <see cref="ClusteredRows"/>. One thread uses it at a time.</summary>
internal abstract class ClusterQuery
{
    /// <summary>Its dot product with each centroid.</summary>
    public abstract ReadOnlySpan<float> CentroidDots { get; }

    /// <summary>A threshold of its own, where that is stricter than the search's.</summary>
    public double Floor { get; init; } = double.NegativeInfinity;

    /// <summary>Rows from this one on are not wanted.</summary>
    public int End { get; set; } = int.MaxValue;

    /// <summary>Starts on a cluster, and writes the numbers to multiply its unpacked rows by.</summary>
    public abstract void Enter(int cluster, Span<float> weights);

    /// <summary>
    /// Turns its products with whole slivers, from a slot on, into values that no row's score exceeds.
    /// </summary>
    public abstract void Bound(int slot, Span<float> products);

    /// <summary>The cosine, or its estimate, that a hit reports.</summary>
    public abstract double Score(int slot, float bound);
}
