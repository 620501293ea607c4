using SignFull.Core.Common;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Matching.Grouping;

/// <summary>Which of a group's values a merged record gets in one column. Blanks and fillers never count.</summary>
internal enum MergeRule
{
    /// <summary>The keeper's, or else that of the next best row.</summary>
    Keeper,

    /// <summary>
    /// That of the latest row by -KeepBy. Without it, the greatest of dates or numbers, and the last row's of text.
    /// </summary>
    Latest,
    Commonest,
    Longest,
    Greatest,
    Least,

    /// <summary>Each different value, joined.</summary>
    All,
}

/// <summary>Makes one record of a group.</summary>
internal sealed class RecordMerger
{
    public const string IdsColumn = "MergedIds";
    public const string Separator = "; ";

    private readonly RowTable _rows;
    private readonly IReadOnlyList<string> _columns;
    private readonly ColumnSet _output;
    private readonly BlankValues _blanks;
    private readonly IComparer<int>? _keepOrder;
    private readonly (MergeRule Rule, IComparer<int>? Order)[] _rules;

    /// <param name="columns">Those of the input. Records have <see cref="AddedColumns"/> after them.</param>
    public RecordMerger(
        RowTable rows, IReadOnlyList<string> columns, DedupOptions options, MatchModel? model, Work work)
    {
        columns = [.. columns, .. AddedColumns(columns)];
        _output = new(columns);

        // A path that has a rule is merged as one more column, and then put back into its own.
        columns = [.. columns, .. options.MergeRules.Keys.Where(name => _output.IndexOf(name) < 0)];
        (_rows, _columns, _blanks, _keepOrder) = (rows, columns, new(model, options.Fields), options.KeepOrder);
        foreach (string name in options.MergeRules.Keys)
        {
            ValueOrder.Require(options.Examples ?? rows, name, "-MergeRule");
        }

        _rules = [.. columns.Select(name => options.MergeRules.GetValueOrDefault(name))
            .Zip(columns, (rule, name) => (rule, OrderFor(rule, name)))];

        ValueOrder By(string name, bool leastFirst) => new(rows, name, leastFirst, "-MergeRule", options, work);
        IComparer<int>? OrderFor(MergeRule rule, string name) => rule switch
        {
            MergeRule.Latest when options.KeepBy is { } date => By(date, leastFirst: false),
            MergeRule.Latest => By(name, leastFirst: false) is { IsQuantity: true } order
                ? order
                : Comparer<int>.Create((one, other) => other - one),
            MergeRule.Greatest or MergeRule.Least => By(name, leastFirst: rule == MergeRule.Least),
            _ => null,
        };
    }

    /// <summary>
    /// The columns that merging adds: none to the result of an earlier merge, whose list of ids grows instead.
    /// </summary>
    public static string[] AddedColumns(IEnumerable<string> columns) =>
        columns.Contains(IdsColumn, StringComparer.OrdinalIgnoreCase) ? [] : [IdsColumn];

    /// <summary>Every group, single rows too, in the order of the keepers. Each has its keeper first.</summary>
    public static IEnumerable<int[]> Members(Groups groups)
    {
        ILookup<int, int> duplicates = groups.DuplicatesByKeeper().ToLookup(row => groups.Keeper[row]);
        return Enumerable.Range(0, groups.Keeper.Length).Where(row => !groups.IsDuplicate(row))
            .Select(row => (int[])[row, .. duplicates[row]]);
    }

    /// <param name="members">The keeper, and then the others, rising.</param>
    /// <param name="listIds">Makes the value of MergedIds, which has the ids from earlier merges too.</param>
    /// <returns>A value for each column. Where the group has none, the keeper's blank or filler stays.</returns>
    public object?[] Merge(int[] members, Func<string[], object> listIds)
    {
        object?[] merged = new object?[_columns.Count];
        int[] ranked = _keepOrder is null || members.Length < 3
            ? members
            : [members[0], .. members[1..].Order(_keepOrder)];
        for (int column = 0; column < merged.Length; column++)
        {
            string name = _columns[column];
            merged[column] = ValueOf(members[0], name);
            if (members.Length > 1
                && !name.Equals(_rows[members[0]].Batch.IdColumn, StringComparison.OrdinalIgnoreCase))
            {
                (int Row, object? Value)[] cells =
                    [.. ranked.Select(row => (row, Value: ValueOf(row, name)))
                        .Where(cell => !_blanks.IsBlank(name, cell.Value))];

                // A given name that is spelled out comes before its initial.
                MatchColumn? known = _blanks.ColumnOf(name);
                cells = [.. cells.OrderBy(cell => BlankValues.IsInitial(known, InvariantText.Of(cell.Value)))];
                merged[column] = cells.Length == 0
                    ? merged[column]
                    : Choose(cells, _rules[column].Rule, _rules[column].Order);
            }
        }

        merged[_output.IndexOf(IdsColumn)] = listIds([.. members.SelectMany(IdsIn)]);
        return _columns.Count > _output.Count ? FoldPaths(merged) : merged;
    }

    private object?[] FoldPaths(object?[] merged)
    {
        for (int column = _output.Count; column < merged.Length; column++)
        {
            if (merged[column] is { } value
                && ColumnPath.Readings(_columns[column], _output).FirstOrDefault() is { } path)
            {
                int root = _output.IndexOf(path.Root);
                merged[root] = path.With(merged[root], value) ?? throw new SignFullException(
                    ErrorId.ConflictingParameters, Fault.Argument,
                    $"-MergeRule cannot set '{path.Name}', which is inside a list or a .NET object. "
                        + $"Give the rule to '{path.Root}'.");
            }
        }

        return merged[.._output.Count];
    }

    private static object? Choose((int Row, object? Value)[] cells, MergeRule rule, IComparer<int>? order)
    {
        static string Text((int, object? Value) cell) => InvariantText.Of(cell.Value).Trim();
        IGrouping<string, (int Row, object? Value)>[] Spellings() =>
            [.. cells.GroupBy(Text, StringComparer.OrdinalIgnoreCase)];
        return rule switch
        {
            _ when order is not null => cells.MinBy(cell => cell.Row, order).Value,
            MergeRule.Commonest => Spellings().MaxBy(same => same.Count())!.First().Value,
            MergeRule.Longest => cells.MaxBy(cell => Text(cell).Length).Value,
            MergeRule.All when Spellings() is { Length: > 1 } all =>
                string.Join(Separator, all.Select(same => same.Key)),
            _ => cells[0].Value,
        };
    }

    private IEnumerable<string> IdsIn(int row) => ValueOf(row, IdsColumn) switch
    {
        IEnumerable<string> earlier => earlier,
        { } text when InvariantText.Of(text) is { Length: > 0 } joined => joined.Split(Separator),
        _ => [_rows.Id(row)],
    };

    private object? ValueOf(int row, string name)
    {
        (RowBatch batch, int at) = _rows[row];
        return batch.IndexOfColumn(name) is >= 0 and int column ? batch.Value(at, column) : null;
    }
}
