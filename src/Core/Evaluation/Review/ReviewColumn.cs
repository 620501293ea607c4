using SignFull.Core.Matching;
using SignFull.Core.Matching.Joining;

namespace SignFull.Core.Evaluation;

/// <summary>A column of the page. In a join it lines up the columns of two inputs, as Title with Name.</summary>
/// <param name="RunName">What the run calls it among its reasons.</param>
/// <param name="OfHead">The piped columns that fill it for the head of a group.</param>
/// <param name="OfOthers">Those for the rows under the head.</param>
internal sealed record ReviewColumn(string Name, string RunName, int[] OfHead, int[] OfOthers)
{
    /// <summary>Whether its differences are marked, and it may stand in the list.</summary>
    public bool IsTelling { get; private init; }

    /// <summary>Its values on the page that the run took for no value, such as N/A.</summary>
    public string[] Fillers { get; private init; } = [];

    /// <summary>The columns that have something to show in these groups.</summary>
    public static ReviewColumn[] Of(SourceColumn[] sources, IEnumerable<ReviewGroup> groups, ReviewSettings settings)
    {
        IEnumerable<ReviewColumn> all = settings.IsJoin
            ? LineUp(sources, settings.Input?.Pairing?.Pairs ?? [])
            : sources.Select((source, at) => new ReviewColumn(source.OutputName, source.Name, [at], [at]));
        ReviewColumn[] shown = [.. all.Where(column => groups.Any(column.SaysMoreThanIds))];

        HashSet<string> compared = new(settings.ComparedColumns ?? [], StringComparer.OrdinalIgnoreCase);
        bool IsCompared(string name) => compared.Contains(name) || compared.Contains(name.Split('.')[0]);
        bool IsTelling(ReviewColumn column) => IsCompared(column.RunName) != settings.ComparesVectors;
        bool isAnyTelling = shown.Any(IsTelling);
        return Array.ConvertAll(shown, column => column with
        {
            IsTelling = IsTelling(column) || !isAnyTelling,
            Fillers = column.FindFillers(groups, settings.Fields?.Search.Model),
        });
    }

    public string Text(ReviewRow row, bool isHead) => (isHead ? OfHead : OfOthers) switch
    {
        [int only] => row.Cell(only).Trim(),
        var several => string.Join(' ', several.Select(at => row.Cell(at).Trim()).Where(text => text.Length > 0)),
    };

    /// <summary>The pairs that the run compared, and then the other columns, paired by name.</summary>
    private static List<ReviewColumn> LineUp(SourceColumn[] sources, IReadOnlyList<ColumnPair> pairs)
    {
        List<ReviewColumn> columns = [.. pairs.Select(Line)];
        HashSet<int> used = [.. columns.SelectMany(column => column.OfHead.Concat(column.OfOthers))];
        var unused = sources.Index().Where(item => !used.Contains(item.Index));
        foreach (var alike in unused.GroupBy(item => item.Item.Name, StringComparer.OrdinalIgnoreCase))
        {
            ILookup<bool, int> sides = alike.ToLookup(item => item.Item.IsReference, item => item.Index);
            columns.Add(new(alike.Key, "", [.. sides[false]], [.. sides[true]]));
        }

        return columns;

        ReviewColumn Line(ColumnPair pair)
        {
            bool isNamedAlike = pair.First.SequenceEqual(pair.Reference, StringComparer.OrdinalIgnoreCase);
            string name = isNamedAlike ? pair.Name : $"{pair.Name} / {string.Join(" + ", pair.Reference)}";
            return new(name, pair.Name, Find(pair.First, isReference: false), Find(pair.Reference, isReference: true));
        }

        int[] Find(string[] names, bool isReference) =>
        [
            .. from name in names
               let at = Array.FindIndex(sources, source =>
                   source.IsReference == isReference && source.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
               where at >= 0
               select at,
        ];
    }

    private string[] FindFillers(IEnumerable<ReviewGroup> groups, MatchModel? model)
    {
        if (model?.Compared.FirstOrDefault(column => column.Name == RunName) is not { } compared)
        {
            return [];
        }

        IEnumerable<string> texts = groups.SelectMany(group =>
            group.Others.Select(row => Text(row, isHead: false)).Append(Text(group.Head, isHead: true)));
        return [.. texts.Where(text => text.Length > 0 && compared.Cleaning.IsBlank(text)).Distinct()];
    }

    private bool SaysMoreThanIds(ReviewGroup group)
    {
        return SaysMore(group.Head, isHead: true) || group.Others.Exists(row => SaysMore(row, isHead: false));

        bool SaysMore(ReviewRow row, bool isHead) => Text(row, isHead) is { Length: > 0 } text && text != row.Id;
    }
}
