namespace SignFull.Core.Evaluation;

/// <summary>The groups of one setting, scored against the true entities.</summary>
/// <param name="Threshold">By fields, the one that matching by cosine would choose.</param>
internal sealed record GroupingResult(double Threshold, PairCounts Pairs, int DuplicateCount)
{
    /// <summary>Null by cosine.</summary>
    public double? MinimumProbability { get; init; }

    /// <summary>Whether this is what Find-NearDuplicate does if given no cut.</summary>
    public bool IsDefault { get; init; }

    public bool IsBest { get; init; }

    public bool IsRecommended { get; init; }

    /// <summary>The setting that was varied.</summary>
    public double Cut => MinimumProbability ?? Threshold;

    /// <summary>
    /// Both methods' results in one list, with each mark on one at most. The default is by fields if that was
    /// tried. The best is by cosine if that was, because scripts hand its threshold to -Threshold.
    /// </summary>
    public static GroupingResult[] Combine(GroupingResult[] byCosine, GroupingResult[] byFields)
    {
        GroupingResult[] all =
        [
            .. byCosine.Select(result => result with { IsDefault = result.IsDefault && byFields is [] }),
            .. byFields,
        ];
        GroupingResult? best = GroupingScorer.Best(byCosine is [] ? all : all.Take(byCosine.Length));
        GroupingResult? recommended = Recommendation.Choose(all);
        return Array.ConvertAll(
            all, result => result with { IsBest = result == best, IsRecommended = result == recommended });
    }
}
