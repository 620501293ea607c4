using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Records;

namespace SignFull.Core.Matching.Decisions;

/// <summary>
/// Decisions where rows are matched by cosine: each binds its own pair, and there is no model for them to teach.
/// </summary>
internal sealed class CosineDecisions
{
    private readonly RowTable _rows;
    private readonly Work _work;
    private readonly List<Answer> _answers = [];

    public CosineDecisions(RowTable rows, DedupOptions options, Work work)
    {
        (_rows, _work, Exceptions) = (rows, work, options.Exceptions);
        if (options.Decisions.Count > 0)
        {
            _answers = DecisionBinder.Bind(MatchInput.Of(rows), options.Decisions, options.Exceptions, work);
            Exceptions = PairExceptions.Of(_answers.Select(answer =>
                new Decision(rows.Id(answer.Row), rows.Id(answer.EarlierRow), answer.IsSame)));
        }
    }

    /// <summary>The pairs that must stay apart.</summary>
    public PairExceptions? Exceptions { get; }

    /// <summary>
    /// Merges the groups of rows that are said to be the same, under the chosen keeper or else the earliest.
    /// </summary>
    public Groups Join(Groups groups, RowVectors vectors)
    {
        double CosineOf(Answer answer) => vectors.Of(answer.Row).Cosine(vectors.Of(answer.EarlierRow));
        MovedRows.Check(MatchInput.Of(_rows), _answers, CosineOf, _work);
        if (!_answers.Exists(answer => answer.IsSame))
        {
            return groups;
        }

        int[] keepers = [.. groups.Keeper];
        Pair LinkOf(int row) => new(row, keepers[row], 1, FieldJudge.Sure, PairPattern.Settled);
        Pair[] links = [.. groups.DuplicatesByKeeper().Select(LinkOf)];
        var linkage = new Linkage(links, _rows.Count, cut: 0, _answers, _work);
        DecisionBinder.WarnOfOverruled(linkage.Overruled, _rows.Id, _work);
        List<int> chosen = [.. _answers.Select(answer => answer.Keeper).OfType<int>()];
        foreach (IGrouping<int, int> members in Enumerable.Range(0, _rows.Count).GroupBy(linkage.RootOf))
        {
            int keeper = members.MaxBy(row => (chosen.LastIndexOf(row), keepers[row] == row));
            foreach (int row in members.Where(row => keepers[row] != keeper))
            {
                groups.Keeper[row] = keeper;
                groups.Similarity[row] = row == keeper ? 1 : vectors.Of(row).Cosine(vectors.Of(keeper));
            }
        }

        return groups;
    }

    /// <summary>The pairs, and then those that are said to be the same and are not among them.</summary>
    public IEnumerable<Pair> Join(IEnumerable<Pair> pairs, RowVectors vectors)
    {
        HashSet<ulong> missing = [.. _answers.Where(answer => answer.IsSame).Select(answer => answer.Key)];
        foreach (Pair pair in pairs)
        {
            missing.Remove(Pair.Key(pair.Row, pair.EarlierRow));
            yield return pair;
        }

        foreach ((int row, int other) in missing.Order().Select(Pair.RowsOf))
        {
            yield return new(row, other, vectors.Of(row).Cosine(vectors.Of(other)));
        }
    }
}
