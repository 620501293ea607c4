using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Matching.Decisions;

/// <summary>Finds the rows that decisions name, and warns of those that name none or contradict each other.</summary>
internal static class DecisionBinder
{
    /// <summary>The last word on each pair, earliest first, with the exceptions after them.</summary>
    public static List<Answer> Bind(
        MatchInput input, IReadOnlyList<Decision> decisions, PairExceptions? exceptions, Work work)
    {
        (string Id, string OtherId)[] excepted = [.. exceptions?.Pairs ?? []];
        var ids = new RowIds(input,
        [
            .. decisions.SelectMany(line => new[] { line.Id, line.OtherId }),
            .. excepted.SelectMany(pair => new[] { pair.Id, pair.OtherId }),
        ]);
        var latest = new Dictionary<ulong, (int Order, Answer Answer)>();
        (List<Decision> unknown, List<Decision> reversed) = ([], []);
        foreach ((int order, Decision line) in decisions.Index())
        {
            if (ids.Find(line.Id, line.OtherId) is not var (row, other))
            {
                unknown.Add(line);
            }
            else if (row != other)
            {
                var answer = Answer.Of(row, other, line.IsSame) with { Keeper = line.KeepsOther ? other : null };
                if (latest.TryGetValue(answer.Key, out var earlier) && earlier.Answer.IsSame != line.IsSame)
                {
                    reversed.Add(line);
                }

                latest[answer.Key] = (order, answer);
            }
        }

        // An exception does not say which of its ids belongs to which input of a join.
        var found = excepted.Select(pair => ids.Find(pair.Id, pair.OtherId) ?? ids.Find(pair.OtherId, pair.Id));
        foreach ((int row, int other) in found.OfType<(int, int)>())
        {
            var answer = Answer.Of(row, other, isSame: false, teaches: false);
            if (row != other && !(latest.TryGetValue(answer.Key, out var known) && !known.Answer.IsSame))
            {
                latest[answer.Key] = (int.MaxValue, answer);
            }
        }

        Warn(unknown, "names an id that no row has, so it is not used",
            "Check that the decisions were made on these rows, with the same -IdProperty.", work);
        Warn(reversed, "contradicts an earlier line about the same pair, and overrules it",
            "Remove the line that is wrong.", work);
        var inOrder = latest.Values.OrderBy(item => item.Order).ThenBy(item => item.Answer.Key);
        return [.. inOrder.Select(item => item.Answer)];
    }

    /// <param name="overruled">See <see cref="Linkage.Overruled"/>.</param>
    public static void WarnOfOverruled(IReadOnlyList<Answer> overruled, Func<int, string> idOf, Work work)
    {
        if (overruled is [var first, ..])
        {
            string effect = $"{(first.IsSame ? "part" : "join")} '{idOf(first.Row)}' and '{idOf(first.EarlierRow)}'";
            work.Warn($"The decisions contradict each other: later ones {effect} through other rows, "
                + Invariant($"and overrule the one about that pair (overruled in all: {overruled.Count:N0}). ")
                + "Remove the line that is wrong.");
        }
    }

    public static void Warn(List<Decision> lines, string problem, string remedy, Work work)
    {
        if (lines is [var first, ..])
        {
            work.Warn(Invariant($"{first.Place}: the decision about '{first.Id}' and '{first.OtherId}' {problem} ")
                + Invariant($"(such lines in all: {lines.Count:N0}). {remedy}"));
        }
    }
}
