namespace SignFull.Core.Evaluation;

/// <param name="Cells">By column of the report, and shorter where later rows brought more columns. Null for a keeper known only by its id.</param>
internal sealed record ReviewRow(string Id, string?[]? Cells, double Similarity = 1, double StandardError = 0);

internal sealed record ReviewGroup(ReviewRow Keeper, List<ReviewRow> Duplicates);

/// <summary>Gathers rows, in any order, into groups.</summary>
internal sealed class ReviewGroups
{
    private readonly Dictionary<string, ReviewGroup> _byKeeper = new(StringComparer.Ordinal);
    private readonly List<ReviewGroup> _withDuplicates = [];
    private readonly Dictionary<string, ReviewRow> _lateKeepers = new(StringComparer.Ordinal);
    private readonly HashSet<string> _repeatedIds = new(StringComparer.Ordinal);

    /// <summary>Keepers of duplicates whose id another kept row has too.</summary>
    public IEnumerable<string> AmbiguousKeepers => _withDuplicates.Select(group => group.Keeper.Id).Where(_repeatedIds.Contains).Distinct();

    /// <summary>Adds a row that is no duplicate. Where ids repeat, a duplicate goes under the latest row with its keeper's id.</summary>
    public void AddKeeper(ReviewRow row)
    {
        if (_byKeeper.TryGetValue(row.Id, out ReviewGroup? known))
        {
            if (known.Keeper.Cells is null && _lateKeepers.TryAdd(row.Id, row))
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

        if (group.Duplicates.Count == 0)
        {
            _withDuplicates.Add(group);
        }

        group.Duplicates.Add(row);
    }

    /// <summary>The groups that have duplicates, and the duplicates in each, least certain first. Ties keep their order.</summary>
    public ReviewGroup[] LeastCertainFirst() =>
    [
        .. _withDuplicates
            .Select(group => new ReviewGroup(Keeper(group), group.Duplicates.Count == 1 ? group.Duplicates : [.. group.Duplicates.OrderBy(Certainty)]))
            .OrderBy(group => Certainty(group.Duplicates[0])),
    ];

    private static (double, double) Certainty(ReviewRow row) => (row.Similarity, -row.StandardError);

    private ReviewRow Keeper(ReviewGroup group)
    {
        ReviewRow keeper = group.Keeper.Cells is null ? _lateKeepers.GetValueOrDefault(group.Keeper.Id, group.Keeper) : group.Keeper;
        // A stored keeper comes with its id and no text.
        return keeper.Cells?.All(cell => string.IsNullOrEmpty(cell) || cell == keeper.Id) == true ? keeper with { Cells = null } : keeper;
    }
}
