using SignFull.Core.Common;
using SignFull.Core.Projections;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// Rows kept by nearest centroid in some packed form. They unpack into slivers for the projection kernel, so that a
/// cluster meets all the queries that visit it in one matrix product. Safe on any thread.
/// </summary>
internal abstract class ClusteredRows(Centroids centroids, ClusterLayout layout, int width)
{
    public Centroids Centroids => centroids;

    public ClusterLayout Layout => layout;

    /// <summary>How many numbers a row unpacks to.</summary>
    public int Width => width;

    /// <summary>The least reach (see <see cref="ClusterReach"/>) that can miss nothing.</summary>
    public abstract double SafeReach { get; }

    /// <summary>Unpacks as many numbers as fit, from one on, of the sliver that starts at a slot.</summary>
    public abstract void Unpack(int slot, int firstNumber, Span<float> sliver);

    /// <summary>Some of the rows themselves, as queries.</summary>
    public abstract ClusterQuery?[] AsQueries(int[] rows, Work work);
}
