using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Routes;

/// <summary>The best few candidates of each row in a range, out of all routes. What is kept does not depend on the order of the offers.</summary>
/// <param name="keepsLast">Whether later rows have the better claim to be keepers.</param>
internal sealed class Shortlists(long firstRow, int rowCount, bool keepsLast)
{
    private const int MaxLeaders = 16;
    private const int RowBits = 48;
    private const ulong RowMask = (1UL << RowBits) - 1;
    private const ulong Free = ulong.MaxValue;

    // Each list rises. An entry is the partner in order of claim, under 1 + the distance for a close pair.
    private readonly ulong[]?[] _close = new ulong[rowCount][];
    private readonly ulong[]?[] _leaders = new ulong[rowCount][];
    private readonly ulong[]?[] _chosen = new ulong[rowCount][];

    public void Add(Candidate candidate)
    {
        ulong claim = (keepsLast ? ~(ulong)candidate.Partner : (ulong)candidate.Partner) & RowMask;
        int at = (int)(candidate.Row - firstRow);
        if (candidate.Kind == LinkKind.Leader)
        {
            Insert(ref _leaders[at], claim, MaxLeaders);
        }
        else if (candidate.Kind == LinkKind.Chosen)
        {
            Insert(ref _chosen[at], claim, int.MaxValue);
        }
        else
        {
            Insert(ref _close[at], (candidate.Kind == LinkKind.Repeat ? 0 : (ulong)(candidate.Distance + 1) << RowBits) | claim, CandidateLists.Capacity);
        }
    }

    /// <summary>Whether the row's one partner stands for it.</summary>
    public bool IsRepeat(long row) => _close[row - firstRow] is [<= RowMask, ..];

    /// <summary>Each once, rising.</summary>
    public long[] PartnersOf(long row)
    {
        long at = row - firstRow;
        ulong[] entries = [.. _close[at] ?? [], .. _leaders[at] ?? [], .. _chosen[at] ?? []];
        long RowOf(ulong entry) => (long)((keepsLast ? ~entry : entry) & RowMask);
        return entries.Length == 0 ? [] : [.. entries.Where(entry => entry != Free).Select(RowOf).Distinct().Order()];
    }

    private static void Insert(ref ulong[]? list, ulong entry, int capacity)
    {
        list ??= [Free];
        int at = ~list.AsSpan().BinarySearch(entry);
        if (at < 0 || at == capacity)
        {
            return;
        }

        if (list[^1] != Free && list.Length < capacity)
        {
            int length = list.Length;
            Array.Resize(ref list, Math.Min(4 * length, capacity));
            list.AsSpan(length).Fill(Free);
        }

        list.AsSpan(at..^1).CopyTo(list.AsSpan(at + 1));
        list[at] = entry;
    }
}
