using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Routes;

/// <summary>Proposes pairs within one cell, as the single-machine search does within a file. One instance serves one thread.</summary>
/// <param name="keepsLast">Whether later rows have the better claim to be keepers.</param>
internal sealed class CellSearch(Cells cells, RoutePlan route, BandPlan[] plans, bool keepsLast, Work work)
{
    // Up to here, comparing every pair is cheaper than choosing bands.
    private const int Small = 400;
    private const int MaxLeaders = 32;

    private readonly List<Candidate> _found = [];
    private readonly List<int> _leaders = [];
    private readonly Buckets _buckets = new();

    // By place in the cell: its distinct rows, best claim first, and their signs.
    private int[] _records = [];
    private SignCode[] _codes = [];

    /// <summary>
    /// Whether a crowd's members are paired with its first rows, as they must be where each has to
    /// match its keeper.
    /// </summary>
    public bool LinksCrowds { get; init; } = true;

    /// <returns>A list that the next call reuses.</returns>
    public List<Candidate> Search(int cell)
    {
        _found.Clear();
        Span<int> members = cells[cell];
        if (members.Length < 2)
        {
            return _found;
        }

        if (keepsLast)
        {
            members.Reverse();
        }

        ulong key = cells.Sketch(members[0]).Key;
        int count = CollapseRepeats(members, reportsThem: RoutePlan.RouteOf(key) == 0);
        if (count <= CandidateLists.Capacity)
        {
            CompareAll(count, (row, partner, _) => Report(row, partner, LinkKind.Close));
            return _found;
        }

        int[] rows = [.. Enumerable.Range(0, count)];
        CandidateLists close = new(count), led = new(count);
        if (count <= Small)
        {
            CompareAll(count, close.AddPair);
            LinkToLeaders(Crowded(rows, close), led);
        }
        else
        {
            SearchBands(rows, key, close, led);
        }

        close.ToPairs().ForEach(pair => Report((int)(pair >> 32), (int)pair, LinkKind.Close));
        led.ToPairs().ForEach(pair => Report((int)(pair >> 32), (int)pair, LinkKind.Leader));
        return _found;
    }

    // Repeats share a cell on every route, so all cells agree on which of them stands for the rest, and one route can say so.
    private int CollapseRepeats(Span<int> members, bool reportsThem)
    {
        if (_records.Length < members.Length)
        {
            (_records, _codes) = (new int[members.Length + (members.Length / 4)], new SignCode[members.Length + (members.Length / 4)]);
        }

        var firsts = new Dictionary<ulong, int>(members.Length);
        int count = 0;
        foreach (int record in members)
        {
            ref readonly RowSketch sketch = ref cells.Sketch(record);
            if (firsts.TryAdd(sketch.Content, count) || SignCode.Distance(sketch.Code, _codes[firsts[sketch.Content]]) > 0)
            {
                (_records[count], _codes[count]) = (record, sketch.Code);
                count++;
            }
            else if (reportsThem)
            {
                _found.Add(new(sketch.Row, cells.Sketch(_records[firsts[sketch.Content]]).Row, 0, LinkKind.Repeat));
            }
        }

        return count;
    }

    private void CompareAll(int count, Action<int, int, int> propose)
    {
        for (int row = 1; row < count; row++)
        {
            for (int partner = 0; partner < row; partner++)
            {
                int distance = SignCode.Distance(_codes[row], _codes[partner]);
                if (distance <= route.MaxDistance)
                {
                    propose(row, partner, distance);
                }
            }
        }
    }

    private void SearchBands(int[] rows, ulong key, CandidateLists close, CandidateLists led)
    {
        var symbols = new BandSymbols(route.Kind, rows.Length, route.PoolSize);
        Span<byte> split = stackalloc byte[route.PoolSize];
        foreach (int row in rows)
        {
            if (route.Kind == RowKind.Vector)
            {
                BandSymbols.SplitSigns(_codes[row], split);
            }

            symbols.SetRow(row, route.Kind == RowKind.Vector ? split : cells.Pool(_records[row]));
        }

        var search = new BandSearch(symbols, _codes, rows, work);
        BandPlan plan = RoutePlan.OnRoute(search.Cheapest(plans)!.Value.Plan, RoutePlan.RouteOf(key));
        search.Propose(plan, close);

        int[] crowded = Crowded(rows, close);
        uint[] keys = new uint[crowded.Length];
        for (int band = 0; band < plan.BandCount && crowded.Length > 1; band++)
        {
            work.Token.ThrowIfCancellationRequested();
            symbols.Keys(plan.Band(band), crowded, keys);
            _buckets.Visit(keys, crowded, Buckets.Each(bucket => LinkToLeaders(bucket, led)));
        }
    }

    private int[] Crowded(int[] rows, CandidateLists close) =>
        LinksCrowds ? Array.FindAll(rows, row => close.Crowded[row]) : [];

    // In a crowd each row keeps only a few of its pairs, and the task that chooses keepers cannot look for more. So every member
    // is also paired with the crowd's first row, which can then keep them all.
    private void LinkToLeaders(Span<int> bucket, CandidateLists led)
    {
        bucket.Sort();
        _leaders.Clear();
        foreach (int row in bucket)
        {
            int at = 0;
            while (at < _leaders.Count && SignCode.Distance(_codes[row], _codes[_leaders[at]]) > route.MaxDistance)
            {
                at++;
            }

            if (at < _leaders.Count)
            {
                led.Add(row, _leaders[at], 0);
            }
            else if (at < MaxLeaders)
            {
                _leaders.Add(row);
            }
        }
    }

    private void Report(int row, int partner, LinkKind kind) =>
        _found.Add(new(cells.Sketch(_records[row]).Row, cells.Sketch(_records[partner]).Row, (short)SignCode.Distance(_codes[row], _codes[partner]), kind));
}
