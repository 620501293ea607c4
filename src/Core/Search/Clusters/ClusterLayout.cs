using System.Runtime.InteropServices;
using static SignFull.Core.Projections.Kernels.ProjectionKernel;

namespace SignFull.Core.Search.Clusters;

/// <summary>
/// Gives rows slots in order of cluster. Each cluster starts a new sliver, so some slots stay empty. Within a cluster
/// come first the rows that repeat no earlier row, then the second copies, and so on: ties go by index, so a top k
/// needs only k copies.
/// </summary>
internal sealed class ClusterLayout
{
    /// <summary>The cluster of a row that is left out, and the row of an empty slot.</summary>
    public const int None = -1;

    private readonly int[] _sizes;

    /// <summary>For each row, how many earlier rows equal it.</summary>
    private readonly int[] _earlierCopies;

    /// <param name="contents">A hash of each row.</param>
    public ClusterLayout(int[] clusterOf, UInt128[] contents, int clusters)
    {
        (ClusterOf, Starts, _sizes) = (clusterOf, new int[clusters + 1], new int[clusters]);
        Members = [.. Enumerable.Range(0, clusterOf.Length).Where(row => clusterOf[row] != None)];
        _earlierCopies = new int[clusterOf.Length];
        var copies = new Dictionary<UInt128, int>(Members.Length);
        foreach (int row in Members)
        {
            _sizes[clusterOf[row]]++;
            _earlierCopies[row] = CollectionsMarshal.GetValueRefOrAddDefault(copies, contents[row], out _)++;
        }

        for (int cluster = 0; cluster < clusters; cluster++)
        {
            Starts[cluster + 1] = checked(Starts[cluster] + WholeSlivers(_sizes[cluster]));
        }

        RowAt = new int[Starts[^1]];
        Array.Fill(RowAt, None);
        int[] next = [.. Starts];
        IEnumerable<int> repeats = Members.Where(row => _earlierCopies[row] > 0).OrderBy(row => _earlierCopies[row]);
        foreach (int row in Members.Where(row => _earlierCopies[row] == 0).Concat(repeats))
        {
            RowAt[next[clusterOf[row]]++] = row;
        }
    }

    public int[] ClusterOf { get; }

    /// <summary>The rows that have a cluster, rising.</summary>
    public int[] Members { get; }

    /// <summary>Each cluster's first slot, and then the number of slots.</summary>
    public int[] Starts { get; }

    public int[] RowAt { get; }

    public static int WholeSlivers(int slots) => (slots + SliverWidth - 1) / SliverWidth * SliverWidth;

    /// <summary>How many of a cluster's first slots hold all its rows, before an end, that can be in a top.</summary>
    public int SizeFor(int cluster, int top, int endRow)
    {
        int size = _sizes[cluster];
        while (size > 0 && RowAt[Starts[cluster] + size - 1] is var row && (_earlierCopies[row] >= top || row >= endRow))
        {
            size--;
        }

        return size;
    }
}
