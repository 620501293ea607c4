using SignFull.Core.Features;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;

namespace SignFull.Core.Matching.Grouping;

/// <summary>Picks the row to keep of a group that is already settled. Safe on many threads at once.</summary>
/// <param name="model">Says which columns are bookkeeping and which values are fillers.</param>
/// <param name="chosen">Rows that decisions keep, earliest first. They come before any rule.</param>
internal sealed class KeeperPicker(RowTable rows, DedupOptions options, MatchModel model, IReadOnlyList<int> chosen)
{
    private const int MaxCompared = 64;

    private static readonly ColumnCleaning Usual = new() { DropsKnown = true };

    private readonly Dictionary<string, MatchColumn> _columns = model.Columns.ToDictionary(column => column.Name, StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<int, int> _choices = chosen.Index().Reverse().DistinctBy(item => item.Item).ToDictionary(item => item.Item, item => item.Index);

    /// <param name="members">Rising.</param>
    public int Pick(int[] members, RowVectors vectors) => options.Keep switch
    {
        _ when _choices.Count > 0 && Array.Exists(members, _choices.ContainsKey) => members.MaxBy(row => _choices.GetValueOrDefault(row, -1)),
        KeepRule.First => members[0],
        KeepRule.Last => members[^1],
        KeepRule.Typical => MostTypical(members, vectors),
        _ => MostComplete(members),
    };

    private static int MostTypical(int[] members, RowVectors vectors)
    {
        RowVector[] others = [.. members.Take(MaxCompared).Select(vectors.Of)];
        return members.MaxBy(row => vectors.Of(row) is var vector ? others.Sum(other => (long)Math.Round(vector.Cosine(other) * (1 << 22))) : 0);
    }

    /// <summary>Then the spelling that most of the group has, then the one with fewest words that are rare in the file.</summary>
    private int MostComplete(int[] members)
    {
        (string Column, string Value)[][] values = Array.ConvertAll(members, Values);
        int most = values.Max(row => row.Length);
        Dictionary<(string, string), int> counts = values.SelectMany(row => row).CountBy(value => value).ToDictionary();
        int[] votes = Array.ConvertAll(values, row => row.Length == most ? row.Sum(value => counts[value]) : -1);
        int best = votes.Max();
        int[] tied = [.. members.Where((_, at) => votes[at] == best).Take(MaxCompared)];
        return tied.Length == 1 ? tied[0] : tied.MinBy(row => OddWords(values[Array.BinarySearch(members, row)]));
    }

    private (string, string)[] Values(int row)
    {
        (RowBatch batch, int at) = rows[row];
        var values = new List<(string, string)>();
        foreach ((int column, string name) in batch.SourceColumns.Index())
        {
            ColumnCleaning cleaning = _columns.GetValueOrDefault(name)?.Cleaning ?? Usual;
            if (!cleaning.IsIgnored && name != batch.IdColumn && batch.ValueText(at, column) is var text && !cleaning.IsBlank(text))
            {
                values.Add((name, text.Trim()));
            }
        }

        return [.. values];
    }

    // A typo makes a word that no other row has.
    private int OddWords((string Column, string Value)[] values) =>
        values.Sum(value => _columns.GetValueOrDefault(value.Column)?.Read(value.Value)?.Words.Count(word => word is { Role: WordRole.Plain, Name: 0, Length: > 3 } && model.Vocabulary.IsUnique(word)) ?? 0);
}
