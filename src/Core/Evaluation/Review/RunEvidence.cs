using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Core.Evaluation;

/// <summary>
/// What only the live run can add to a report: the reasons for each pair, and the pairs just under the cut.
/// </summary>
/// <param name="sources">One for each piped column.</param>
internal sealed class RunEvidence(FieldRun run, SourceColumn[] sources, Work work)
{
    // A near miss has at least 1/32 of the odds that a match needs.
    private const float NearBits = 5;

    // Less than this rounds to nothing on the page.
    private const double LeastBits = 0.005;

    private bool IsJoin => run.Input.FirstQuery is not null;

    /// <summary>Gives each row under a head its reasons.</summary>
    /// <returns>
    /// False if some row is not the run's own: its text has been changed, or its id is another row's too.
    /// </returns>
    public bool Explain(ReviewGroup[] groups)
    {
        IEnumerable<ReviewRow> shown = groups.SelectMany(group => group.Others.Append(group.Head));
        var ids = new RowIds(run.Input, [.. shown.Select(row => row.Id)]);
        (ReviewGroup Group, int At)[] pairs =
            [.. groups.SelectMany(group => group.Others.Select((_, at) => (group, at)))];
        var reasons = new Reason[]?[pairs.Length];
        work.For(pairs.Length, i =>
        {
            (ReviewGroup group, int at) = pairs[i];
            var found = (Find(ids, group.Head, isReference: false), Find(ids, group.Others[at], IsJoin));
            if (found is (int head, int other))
            {
                reasons[i] = IsJoin ? ReasonsFor(head, other) : ReasonsFor(other, head);
            }
        }, "Explaining pairs");

        foreach ((int i, (ReviewGroup group, int at)) in pairs.Index())
        {
            group.Others[at] = group.Others[at] with { Reasons = reasons[i] };
        }

        return !reasons.Contains(null);
    }

    /// <summary>
    /// The likeliest pairs that nobody has decided and the run left apart: one for any two groups or,
    /// in a join, one for each row that has no match.
    /// </summary>
    /// <param name="matches">See <see cref="ReviewSettings.Matches"/>.</param>
    public ReviewGroup[] NearMisses(int most, IReadOnlyList<Pair> matches)
    {
        HashSet<int> matched = [.. matches.Select(pair => pair.Row + run.Input.FirstQuery!.Value)];
        HashSet<ulong> decided = [.. run.Verdicts.Answers.Select(answer => Sides(answer.Row, answer.EarlierRow))];
        float floor = run.Search.Judge.Cut - NearBits;
        bool IsApart(Pair pair) => IsJoin ? !matched.Contains(pair.Row) : !run.AreGrouped(pair.Row, pair.EarlierRow);

        return
        [
            .. run.Verdicts.Pairs
                .Where(pair => pair.LogOdds >= floor && IsApart(pair)
                    && !decided.Contains(Sides(pair.Row, pair.EarlierRow)))
                .OrderByDescending(pair => pair.LogOdds)
                .DistinctBy(pair => IsJoin ? (ulong)pair.Row : Sides(pair.Row, pair.EarlierRow))
                .Take(most)
                .Select(ToGroup),
        ];
    }

    /// <summary>The same for all pairs between two groups.</summary>
    private ulong Sides(int row, int other)
    {
        (int one, int two) = IsJoin ? (row, other) : (run.Linkage.RootOf(row), run.Linkage.RootOf(other));
        return Pair.Key(Math.Max(one, two), Math.Min(one, two));
    }

    private ReviewGroup ToGroup(Pair pair)
    {
        (int head, int other) = IsJoin ? (pair.Row, pair.EarlierRow) : (pair.EarlierRow, pair.Row);
        var row = new ReviewRow(run.Input.Id(other), Cells(other), pair.Similarity)
        {
            Probability = Bits.ToProbability(pair.LogOdds),
            Reasons = ReasonsFor(pair.Row, pair.EarlierRow),
        };
        return new(new(run.Input.Id(head), Cells(head)), [row]);
    }

    // The values are left behind, since a column may be one that the page must not hold.
    private Reason[] ReasonsFor(int row, int other) =>
    [
        .. Explanation.Of(run, row, other).Reasons
            .Where(reason => Math.Abs(reason.Bits) >= LeastBits)
            .Select(reason => reason with { Left = "", Right = "" }),
    ];

    private int? Find(RowIds ids, ReviewRow piped, bool isReference)
    {
        if (ids.Of(piped.Id, isReference) is not { } row)
        {
            return null;
        }

        bool IsChanged(int column) => Value(row, column) is string text && text != piped.Cell(column);
        return Enumerable.Range(0, piped.Cells?.Length ?? 0).Any(IsChanged) ? null : row;
    }

    private string?[] Cells(int row) => [.. sources.Select((_, column) => InvariantText.Of(Value(row, column)))];

    private object? Value(int row, int column)
    {
        (RowBatch batch, int at) = run.Input[row];
        bool isOwn = sources[column].IsReference == (row < run.Input.FirstQuery);
        return isOwn && batch.IndexOfColumn(sources[column].Name) is >= 0 and int source
            ? batch.Value(at, source)
            : null;
    }
}
