using SignFull.Core.Common;

namespace SignFull.Core.Evaluation;

/// <summary>All that a review page shows, in the order in which it shows it.</summary>
internal sealed class Review
{
    private Review(ReviewSettings settings) => Settings = settings;

    public ReviewSettings Settings { get; }

    /// <summary>Whether a score is a probability, and not a cosine.</summary>
    public bool ByProbability { get; private init; }

    public ReviewColumn[] Columns { get; private init; } = [];

    /// <summary>The groups, and the rows in each, least certain first. Ties keep their order.</summary>
    public ReviewGroup[] Groups { get; private init; } = [];

    /// <summary>Likeliest first. Null where none could be looked for.</summary>
    public ReviewGroup[]? NearMisses { get; private init; }

    /// <param name="names">The piped columns.</param>
    public static Review Of(IReadOnlyList<string> names, ReviewGroup[] groups, ReviewSettings settings, Work work)
    {
        SourceColumn[] sources = SourceColumn.Of(names, groups, settings);
        bool hasProbabilities = groups.All(group => group.Others.TrueForAll(row => row.Probability is not null));
        bool byProbability = hasProbabilities && settings.IsByFields != false;
        ReviewGroup[]? nearMisses = null;
        if (settings.Fields is { } run && byProbability)
        {
            // Where the piped text has been changed, perhaps to mask it, the run's own must stay out of the page.
            var evidence = new RunEvidence(run, sources, work);
            bool isUnchanged = evidence.Explain(groups);
            bool hasBothSides = sources.DistinctBy(source => source.IsReference).Count() == (settings.IsJoin ? 2 : 1);
            if (isUnchanged && hasBothSides && settings.MostNearMisses > 0)
            {
                nearMisses = evidence.NearMisses(settings.MostNearMisses, settings.Matches);
            }
        }

        ReviewColumn[] columns = ReviewColumn.Of(sources, groups.Concat(nearMisses ?? []), settings);
        return new(settings)
        {
            ByProbability = byProbability,
            Columns = columns,
            Groups = LeastCertainFirst(settings.IsJoin ? ByInputRow(groups, columns) : groups, byProbability),
            NearMisses = nearMisses,
        };
    }

    // With -Top a row has a line for each of its matches. Its id alone would not tell it from a row with the same id.
    private static IEnumerable<ReviewGroup> ByInputRow(ReviewGroup[] lines, ReviewColumn[] columns) =>
        from line in lines
        let cells = string.Join('\0', columns.Select(column => column.Text(line.Head, isHead: true)))
        group line by (line.Head.Id, cells) into same
        select new ReviewGroup(same.First().Head, [.. same.SelectMany(line => line.Others)]);

    private static ReviewGroup[] LeastCertainFirst(IEnumerable<ReviewGroup> groups, bool byProbability)
    {
        (double, double) Certainty(ReviewRow row) => (row.Score(byProbability), -row.StandardError);

        ReviewGroup InOrder(ReviewGroup group) =>
            group.Others.Count == 1 ? group : group with { Others = [.. group.Others.OrderBy(Certainty)] };
        return [.. groups.Select(InOrder).OrderBy(group => Certainty(group.Others[0]))];
    }
}
