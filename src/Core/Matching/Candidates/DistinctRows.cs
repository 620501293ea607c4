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
        var rows = new List<int>();
        var firsts = new HashSet<int>(contents.Length, EqualityComparer<int>.Create((a, b) => contents[a] == contents[b], row => (int)(contents[row] >> 64)));
        for (int row = 0; row < contents.Length; row++)
        {
            if (contents[row] == 0 || !include(row))
            {
                continue;
            }

            if (standsAlone(row) || firsts.Add(row))
            {
                rows.Add(Last[row] = row);
            }
            else
            {
                firsts.TryGetValue(row, out int first);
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
}
