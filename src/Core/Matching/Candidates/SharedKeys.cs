using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Matching.Candidates;

/// <summary>Proposes rows that have the same e-mail address or the like, however little else they share.</summary>
internal static class SharedKeys
{
    /// <summary>
    /// Each row is paired with this many of the earlier rows that have its value, and with the first.
    /// </summary>
    public const int Reach = 4;

    /// <param name="rows">Those to pair, rising.</param>
    /// <returns>Each as a <see cref="Pair.Key"/>, perhaps more than once.</returns>
    public static List<ulong> Propose(MatchModel model, RowTable table, int[] rows, ulong[]? groupKeys, Work work)
    {
        const int Step = 4096;
        var pairs = new List<ulong>();
        ulong[] entries = new ulong[rows.Length];
        foreach (int column in model.KeyColumns)
        {
            work.For((rows.Length + Step - 1) / Step, part =>
            {
                for (int i = part * Step; i < Math.Min(rows.Length, (part + 1) * Step); i++)
                {
                    (RowBatch batch, int at) = table[rows[i]];
                    uint? hash = model.ReadUnweighed(batch, at, column)?.Hash;
                    entries[i] = hash is null
                        ? 0
                        : (Mix.At(groupKeys?[rows[i]] ?? 0, hash.Value) << 32) | (uint)rows[i];
                }
            }, "Matching keys");
            Array.Sort(entries);
            AddRuns(entries.AsSpan(entries.AsSpan().Count(0UL)), pairs);
        }

        // Two groups can share a run by a clash of hashes.
        pairs.RemoveAll(
            key => groupKeys is not null && Pair.RowsOf(key) is var (row, other) && groupKeys[row] != groupKeys[other]);
        return pairs;
    }

    /// <summary>
    /// Of rising rows that share a value, the places of those that the one at a place is paired with.
    /// </summary>
    public static IEnumerable<int> EarlierInRun(int place)
    {
        for (int earlier = 0; earlier < place; earlier = Math.Max(earlier + 1, place - Reach))
        {
            yield return earlier;
        }
    }

    private static void AddRuns(ReadOnlySpan<ulong> entries, List<ulong> pairs)
    {
        for (int at = 1, first = 0; at < entries.Length; at++)
        {
            first = entries[at] >> 32 == entries[first] >> 32 ? first : at;
            foreach (int earlier in first < at ? EarlierInRun(at - first) : [])
            {
                pairs.Add(Pair.Key((int)entries[at], (int)entries[first + earlier]));
            }
        }
    }
}
