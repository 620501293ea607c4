using SignFull.Core.Features;
using SignFull.Core.Matching.Candidates;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;

namespace SignFull.Core.Matching.Grouping;

/// <summary>Picks the row to keep of a group that is already settled. Safe on many threads at once.</summary>
/// <param name="model">
/// Says which columns are bookkeeping and which values are fillers; null where rows are matched by cosine.
/// </param>
/// <param name="chosen">Rows that decisions keep, earliest first. They come before any rule.</param>
internal sealed class KeeperPicker(RowTable rows, DedupOptions options, MatchModel? model, IReadOnlyList<int> chosen)
{
    private const int MaxCompared = 64;

    private readonly BlankValues _blanks = new(model, options.Fields);
    private readonly Dictionary<int, int> _choices =
        chosen.Index().Reverse().DistinctBy(item => item.Item).ToDictionary(item => item.Item, item => item.Index);

    /// <param name="members">Rising.</param>
    public int Pick(int[] members, RowVectors vectors)
    {
        if (_choices.Count > 0 && Array.Exists(members, _choices.ContainsKey))
        {
            return members.MaxBy(row => _choices.GetValueOrDefault(row, -1));
        }

        if (options.KeepOrder is { } order && members.Min(order) is var best)
        {
            members = Array.FindAll(members, row => order.Compare(row, best) == 0);
        }

        return options.Keep switch
        {
            _ when members is [int only] => only,
            KeepRule.First => members[0],
            KeepRule.Last => members[^1],
            KeepRule.Typical => MostTypical(members, vectors),
            _ => MostComplete(members),
        };
    }

    /// <summary>Rows that are not yet in groups, with the best claim to be a keeper first.</summary>
    public IEnumerable<int> Rank(IEnumerable<int> all) => all
        .OrderBy(row => row, options.KeepOrder ?? Comparer<int>.Create((_, _) => 0))
        .ThenByDescending(row => options.Keep == KeepRule.MostComplete ? Values(row).Length : 0)
        .ThenBy(row => options.Keep == KeepRule.Last ? -row : row);

    /// <summary>
    /// For each row that stands for some repeats, the one of them with the best claim to be kept, and how good that is.
    /// </summary>
    public (int[] Claims, int[] Leaders) Claims(DistinctRows distinct, NeighborGraph graph)
    {
        (int[] claims, int[] leaders) = (new int[rows.Count], [.. Enumerable.Range(0, rows.Count)]);
        IEnumerable<int> linked =
            distinct.Rows.Where(row => distinct.Repeats[row] > 0 || !graph[row].IsEmpty).SelectMany(distinct.Members);
        foreach ((int claim, int row) in Rank(linked).Reverse().Index())
        {
            (claims[distinct.StandIn(row)], leaders[distinct.StandIn(row)]) = (claim + 1, row);
        }

        return (claims, leaders);
    }

    private static int MostTypical(int[] members, RowVectors vectors)
    {
        RowVector[] others = [.. members.Take(MaxCompared).Select(vectors.Of)];
        long Likeness(RowVector vector) => others.Sum(other => (long)Math.Round(vector.Cosine(other) * (1 << 22)));
        return members.MaxBy(row => Likeness(vectors.Of(row)));
    }

    /// <summary>
    /// Then the spelling that most of the group has, then the one with fewest words that are rare in the file.
    /// </summary>
    private int MostComplete(int[] members)
    {
        (string Column, string Value)[][] values = Array.ConvertAll(members, Values);
        int most = values.Max(row => row.Length);
        Dictionary<(string, string), int> counts = values.SelectMany(row => row).CountBy(value => value).ToDictionary();
        int[] votes = Array.ConvertAll(values, row => row.Length == most ? row.Sum(value => counts[value]) : -1);
        int best = votes.Max();
        int[] tied = [.. Enumerable.Range(0, members.Length).Where(at => votes[at] == best).Take(MaxCompared)];
        return members[tied.Length == 1 ? tied[0] : tied.MinBy(
            at => values[at].Where(value => counts[value] < members.Length).Sum(OddWords))];
    }

    private (string, string)[] Values(int row)
    {
        (RowBatch batch, int at) = rows[row];
        var values = new List<(string, string)>();
        foreach ((int column, string name) in batch.SourceColumns.Index())
        {
            bool counts = _blanks.ColumnOf(name)?.IsCompared != false && name != batch.IdColumn;
            if (counts && batch.ValueText(at, column) is var text && !_blanks.IsBlank(name, text))
            {
                values.Add((name, text.Trim()));
            }
        }

        return [.. values];
    }

    // A typo makes a word that no other row has.
    private int OddWords((string Column, string Value) cell) =>
        _blanks.ColumnOf(cell.Column)?.Read(cell.Value)?.Words
            .Count(word => word is { Role: WordRole.Plain, Name: 0, Length: > 3 }
                && model!.Vocabulary.IsUnique(word)) ?? 0;
}
