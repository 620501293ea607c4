using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace SignFull.Core.Records;

/// <summary>A hash of the columns that must agree exactly. Stores save it, so it must never change.</summary>
internal sealed class GroupKey(RowBatch batch, IReadOnlyList<string> columns)
{
    private readonly int[] _columns = [.. columns.Select(batch.IndexOfColumn)];

    /// <summary>The key of a row that has these values.</summary>
    public static ulong Of(IEnumerable<string> values) => values.Aggregate(0UL, Add);

    /// <summary>The key of every row, from one batch to the next.</summary>
    public static ulong[] OfAll(IEnumerable<RowBatch> batches, IReadOnlyList<string> columns) =>
        [.. batches.SelectMany(batch => Enumerable.Range(0, batch.Count).Select(new GroupKey(batch, columns).Of))];

    /// <summary>
    /// XXH3 of each value's UTF-16 text in turn, seeded by the hash so far plus one; 0 when there are no such columns.
    /// </summary>
    public ulong Of(int row)
    {
        ulong hash = 0;
        foreach (int column in _columns)
        {
            hash = Add(hash, column < 0 ? "" : batch.ValueText(row, column));
        }

        return hash;
    }

    private static ulong Add(ulong hash, string text) =>
        XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), unchecked((long)hash + 1));
}
