using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace SignFull.Core.Records;

/// <summary>A hash of the columns that must agree exactly. Stores save it, so it must never change.</summary>
internal sealed class GroupKey(RowBatch batch, IReadOnlyList<string> columns)
{
    private readonly int[] _columns = [.. columns.Select(batch.IndexOfColumn)];

    /// <summary>XXH3 of each value's UTF-16 text in turn, seeded by the hash so far plus one; 0 when there are no such columns.</summary>
    public ulong Of(int row)
    {
        ulong hash = 0;
        foreach (int column in _columns)
        {
            string text = column < 0 ? "" : batch.ValueText(row, column);
            hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), unchecked((long)hash + 1));
        }

        return hash;
    }
}
