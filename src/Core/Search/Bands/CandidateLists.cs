using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Search.Bands;

/// <summary>
/// The most promising partners of each row, at most <see cref="Capacity"/> of them, so that memory grows
/// with the rows and not with the pairs. What is kept does not depend on the order of the offers.
/// </summary>
internal sealed class CandidateLists(int rowCount)
{
    public const int Capacity = 48;

    private const ulong Free = ulong.MaxValue;

    // Each list rises; an entry is (distance << 32 | partner), and free places are at the end.
    private readonly ulong[]?[] _lists = new ulong[rowCount][];

    // The complement of the row that each was last paired with: a close pair turns up in most bands.
    private readonly int[] _latest = new int[rowCount];
    private readonly Lock[] _locks = [.. Enumerable.Range(0, 64).Select(_ => new Lock())];

    /// <summary>Rows that had more partners than were kept. A pair is only ever left out between two such rows.</summary>
    public bool[] Crowded { get; } = new bool[rowCount];

    /// <summary>Whether the two were offered to each other, and the later has met no other since.</summary>
    public bool HasJustPaired(int row, int other) => _latest[Math.Max(row, other)] == ~Math.Min(row, other);

    /// <summary>Offers each row to the other. A smaller distance is more promising.</summary>
    public void AddPair(int row, int other, int distance)
    {
        ref int latest = ref _latest[Math.Max(row, other)];
        if (latest != ~Math.Min(row, other))
        {
            Add(row, other, distance);
            Add(other, row, distance);
            latest = ~Math.Min(row, other);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int row, int partner, int distance)
    {
        ulong entry = ((ulong)distance << 32) | (uint)partner;

        // Most offers are repeats or too weak. Both can be seen without the lock, as lists only improve.
        if (_lists[row] is { } seen)
        {
            if (seen.Length == Capacity && entry > seen[^1])
            {
                Crowded[row] = true;
                return;
            }

            if (seen.AsSpan().Contains(entry))
            {
                return;
            }
        }

        lock (_locks[row % _locks.Length])
        {
            Insert(row, entry);
        }
    }

    /// <summary>Each proposed pair once, as (row &lt;&lt; 32 | earlier row), in order.</summary>
    public List<ulong> ToPairs()
    {
        var pairs = new List<ulong>();
        for (int row = 0; row < _lists.Length; row++)
        {
            foreach (ulong entry in _lists[row] ?? [])
            {
                if (entry != Free)
                {
                    pairs.Add(((ulong)Math.Max(row, (int)entry) << 32) | (uint)Math.Min(row, (int)entry));
                }
            }
        }

        pairs.SortDistinct();
        return pairs;
    }

    private void Insert(int row, ulong entry)
    {
        ulong[] list = _lists[row] ?? [Free];
        int at = ~list.AsSpan().BinarySearch(entry);
        if (at < 0)
        {
            return;
        }

        if (list[^1] != Free && list.Length < Capacity)
        {
            ulong[] longer = new ulong[Math.Min(4 * list.Length, Capacity)];
            longer.AsSpan().Fill(Free);
            list.CopyTo(longer, 0);
            list = longer;
        }

        if (list[^1] != Free)
        {
            Crowded[row] = true;
        }

        // One whole entry at a time, for the sake of readers outside the lock.
        for (int i = list.Length - 1; i >= at; i--)
        {
            list[i] = i == at ? entry : list[i - 1];
        }

        _lists[row] = list;
    }
}
