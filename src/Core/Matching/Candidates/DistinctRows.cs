using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Matching.Candidates;

/// <summary>Collapses exact repeats: the first row with some content stands for all the others, and only such rows are searched.</summary>
internal sealed class DistinctRows
{
    // The next row with the same content, or 0 after the last.
    private readonly int[] _next;
    private readonly Dictionary<int, int> _standIns = [];

    /// <param name="contents">A hash of each row; rows with 0 are left out.</param>
    /// <param name="include">Whether a row takes part.</param>
    /// <param name="standsAlone">Whether a row must not be collapsed with its repeats.</param>
    public DistinctRows(UInt128[] contents, Func<int, bool> include, Func<int, bool> standsAlone)
    {
        _next = new int[contents.Length];
        Repeats = new int[contents.Length];
        Last = new int[contents.Length];
        var rows = new List<int>(contents.Length);

        // An open hash table of 1 + the first row with each content, below some bits of the content that spare most
        // probes a look at the row. A HashSet takes several times as long.
        uint slots = BitOperations.RoundUpToPowerOf2((uint)(contents.Length + (contents.Length / 2) + 1));
        ulong[] firsts = LargeArray.Allocate<ulong>((int)slots);
        Array.Clear(firsts);
        for (int row = 0; row < contents.Length; row++)
        {
            if (contents[row] == 0 || !include(row))
            {
                continue;
            }

            int first = standsAlone(row) ? row : FirstLike(row, contents, firsts);
            if (first == row)
            {
                rows.Add(Last[row] = row);
            }
            else
            {
                _next[Last[first]] = row;
                Last[first] = row;
                Repeats[first]++;
                _standIns[row] = first;
            }
        }

        Rows = [.. rows];
    }

    /// <summary>The rows that stand for a content, rising.</summary>
    public int[] Rows { get; }

    /// <summary>For each of those, how many other rows it stands for.</summary>
    public int[] Repeats { get; }

    /// <summary>For each of those, the last row with its content.</summary>
    public int[] Last { get; }

    /// <summary>The row that stands for a row, which is itself unless it repeats an earlier one.</summary>
    public int StandIn(int row) => _standIns.GetValueOrDefault(row, row);

    /// <summary>The row and its repeats, rising.</summary>
    public IEnumerable<int> Members(int row)
    {
        do
        {
            yield return row;
            row = _next[row];
        }
        while (row != 0);
    }

    /// <summary>The rows that stand for others too, rising.</summary>
    public int[] Repeated() => [.. _standIns.Values.Distinct().Order()];

    /// <summary>Enters the row in the table if it is the first with its content.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstLike(int row, UInt128[] contents, ulong[] firsts)
    {
        ulong hash = (ulong)(contents[row] >> 64), mark = hash >> 32;
        int slot = (int)hash & (firsts.Length - 1);
        while (firsts[slot] != 0 && (firsts[slot] >> 32 != mark || contents[(int)firsts[slot] - 1] != contents[row]))
        {
            slot = (slot + 1) & (firsts.Length - 1);
        }

        firsts[slot] = firsts[slot] == 0 ? (mark << 32) | (uint)(row + 1) : firsts[slot];
        return (int)firsts[slot] - 1;
    }
}
