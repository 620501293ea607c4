using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Search.Reference;

/// <summary>The unit vectors of the rows that one index covers, numbered from 0. Safe on any thread.</summary>
internal sealed class ReferenceRows(int count, Func<int, RowVector> at)
{
    /// <summary>Few enough that a copy of them stays in the cache.</summary>
    public const int RunRows = 192;

    public int Count => count;

    public RowVector this[int row] => at(row);

    public static ReferenceRows Of(VectorBatch rows) => new(rows.Count, row => new(rows, row));

    public ReferenceRows Subset(int[] members) => new(members.Length, row => at(members[row]));

    /// <summary>Hands out every row on all threads, as runs with the number of their first row.</summary>
    public void Visit(Action<int, VectorBatch> visit, Work work, string step) =>
        work.For((count + RunRows - 1) / RunRows, run =>
        {
            int first = run * RunRows;
            visit(first, Gather([.. Enumerable.Range(first, Math.Min(RunRows, count - first))]));
        }, step);

    /// <summary>At most so many different rows, in random order, and the same ones in every run.</summary>
    public int[] Sample(int most) => Shuffle.Order(count, key: 1)[..Math.Min(most, count)];

    public VectorBatch Gather(int[] rows) => VectorBatch.Gather(Array.ConvertAll(rows, row => at(row)));
}
