namespace SignFull.Core.Evaluation;

/// <summary>A keeper and its duplicates, a row and its matches in a join, or the two rows of a near miss.</summary>
internal sealed record ReviewGroup(ReviewRow Head, List<ReviewRow> Others);

/// <summary>Gathers rows, in any order, into groups.</summary>
internal sealed class ReviewGroups
{
    private readonly Dictionary<string, ReviewGroup> _byKeeper = new(StringComparer.Ordinal);
    private readonly List<ReviewGroup> _withDuplicates = [];
    private readonly Dictionary<string, ReviewRow> _lateKeepers = new(StringComparer.Ordinal);
    private readonly HashSet<string> _repeatedIds = new(StringComparer.Ordinal);

    /// <summary>Keepers of duplicates whose id another kept row has too.</summary>
    public IEnumerable<string> AmbiguousKeepers =>
        _withDuplicates.Select(group => group.Head.Id).Where(_repeatedIds.Contains).Distinct();

    /// <summary>Adds a row that is no duplicate. Where ids repeat, a duplicate goes under the latest row with its keeper's id.</summary>
    public void AddKeeper(ReviewRow row)
    {
        if (_byKeeper.TryGetValue(row.Id, out ReviewGroup? known))
        {
            if (known.Head.Cells is null && _lateKeepers.TryAdd(row.Id, row))
            {
                return;
            }

            _repeatedIds.Add(row.Id);
        }

        _byKeeper[row.Id] = new(row, []);
    }

    public void AddDuplicate(ReviewRow row, string keeperId)
    {
        if (!_byKeeper.TryGetValue(keeperId, out ReviewGroup? group))
        {
            _byKeeper[keeperId] = group = new(new(keeperId, null), []);
        }

        if (group.Others.Count == 0)
        {
            _withDuplicates.Add(group);
        }

        group.Others.Add(row);
    }

    /// <summary>Adds one line of a join, whose cells are those of both its rows.</summary>
    public void AddMatch(string queryId, ReviewRow match) =>
        _withDuplicates.Add(new(new(queryId, match.Cells), [match]));

    /// <summary>The groups that have duplicates, in the order of their first ones.</summary>
    public ReviewGroup[] ToArray() => [.. _withDuplicates.Select(group => group with { Head = Keeper(group) })];

    private ReviewRow Keeper(ReviewGroup group)
    {
        ReviewRow keeper = group.Head.Cells is null
            ? _lateKeepers.GetValueOrDefault(group.Head.Id, group.Head)
            : group.Head;
        // A stored keeper comes with its id and no text.
        return keeper.Cells?.All(cell => string.IsNullOrEmpty(cell) || cell == keeper.Id) == true ? keeper with { Cells = null } : keeper;
    }
}
