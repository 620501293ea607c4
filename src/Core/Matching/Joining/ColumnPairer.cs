using SignFull.Core.Common;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Matching.Joining;

/// <summary>
/// Finds which columns of two inputs hold the same thing: by the order given, by name, or by the words that they share.
/// </summary>
internal static class ColumnPairer
{
    private const double LeastOverlap = 0.3;
    private const int MaxTested = 200;

    public static ColumnPairing Pair(RowTable first, RowTable reference, JoinColumns named, Work work)
    {
        SampledColumn[] left = Study(first, work), right = Study(reference, work);
        List<Group> groups = named.AreListed && left.Length == right.Length
            ? [.. left.Zip(right, (one, other) => new Group([one], [other]))]
            : [.. from one in left from other in right where SameName(one, other) select new Group([one], [other])];
        bool IsKey(SampledColumn column, long rows) =>
            !named.Fields.Insists(column.Column.Name) && Bookkeeping.LooksLikeKey(column, rows);
        bool IsPaired(SampledColumn column) => groups.Exists(group => group.Holds(column));
        List<SampledColumn> Free(SampledColumn[] columns, long rows) =>
        [
            .. columns
                .Where(column => column.Filled > 0 && !IsPaired(column))
                .Where(column => named.AreListed || !IsKey(column, rows)),
        ];
        List<SampledColumn> freeLeft = Free(left, first.Count), freeRight = Free(right, reference.Count);
        bool mustPair = named.AreListed || (groups.Count == 0 && freeLeft.Count == 1 && freeRight.Count == 1);
        groups.AddRange(ByWords(freeLeft, freeRight, mustPair ? 0 : LeastOverlap));

        // Both files may number their rows, and both may carry the same article numbers.
        List<Group> keys = groups.FindAll(group =>
            group is { Left: [var one], Right: [var other] } && IsKey(one, first.Count) && IsKey(other, reference.Count));
        List<Group> rest = [.. groups.Except(keys)];
        List<Group> strangers = keys.FindAll(key => rest.Count > 0 && !JoinsAlikeRows(key, rest));
        groups.RemoveAll(strangers.Contains);
        if (groups.Count == 0)
        {
            throw new SignFullException(ErrorId.ColumnMismatch, Fault.Argument,
                $"No column of the input ({ColumnSet.List(first.Layout!.Columns!)}) has the name or the values of "
                + $"one in the reference ({ColumnSet.List(reference.Layout!.Columns!)}). "
                + "List them in matching order with -Property and -ReferenceProperty.");
        }

        string WhyLeftOut(SampledColumn column) =>
            strangers.Exists(key => key.Holds(column)) ? "each file's own keys" : "no counterpart in the other file";
        var unpaired = left.Concat(right).Where(column => !IsPaired(column));
        var inOrder = groups.OrderBy(group => Array.IndexOf(left, group.Left[0]));
        return new([.. inOrder.Select(group => new ColumnPair(Names(group.Left, left), Names(group.Right, right)))])
        {
            SharedKeys = [.. keys.Except(strangers).Select(key => key.Left[0].Column.Name)],
            LeftOut = [.. unpaired.Select(column => (column.Column.Name, WhyLeftOut(column))).Distinct()],
        };
    }

    private static SampledColumn[] Study(RowTable rows, Work work) =>
        ColumnStudy.Sample(rows.Layout!.Columns!, FieldSearch.Sample(rows, work).Sample(), [], work);

    private static bool SameName(SampledColumn one, SampledColumn other) =>
        one.Column.Name.Equals(other.Column.Name, StringComparison.OrdinalIgnoreCase);

    private static string[] Names(List<SampledColumn> columns, SampledColumn[] order) =>
        [.. order.Where(columns.Contains).Select(column => column.Column.Name)];

    /// <summary>
    /// Takes the pairs that overlap most first.
    /// A column joins a pair that has its partner, if that is alone on its side.
    /// </summary>
    private static List<Group> ByWords(List<SampledColumn> left, List<SampledColumn> right, double least)
    {
        Dictionary<SampledColumn, HashSet<uint>> words = left.Concat(right).ToDictionary(column => column, WordsOf);
        double Overlap(SampledColumn one, SampledColumn other)
        {
            bool isSameSort =
                one.Kind == other.Kind && one.Kind is ColumnKind.Email or ColumnKind.Phone or ColumnKind.Address;
            double shared = words[one].Count(words[other].Contains);
            double fewer = Math.Min(words[one].Count, words[other].Count);
            double more = Math.Max(words[one].Count, words[other].Count);
            bool areNumbers = one.Kind == ColumnKind.Number || other.Kind == ColumnKind.Number
                || one.Kind == ColumnKind.Amount || other.Kind == ColumnKind.Amount;
            return (isSameSort ? LeastOverlap : 0)
                + (areNumbers && least > 0 ? 0 : (shared / (fewer + 1)) + (0.1 * shared / (more + 1)));
        }

        var groups = new List<Group>();
        var candidates =
            from one in left
            from other in right
            let overlap = Overlap(one, other)
            where overlap >= least
            orderby overlap descending
            select (one, other);
        foreach ((SampledColumn one, SampledColumn other) in candidates)
        {
            switch (groups.Find(group => group.Holds(one)), groups.Find(group => group.Holds(other)))
            {
                case (null, null):
                    groups.Add(new([one], [other]));
                    break;
                case (null, { Right.Count: 1 } group) when MayBePart(one, group.Left[0], least):
                    group.Left.Add(one);
                    break;
                case ({ Left.Count: 1 } group, null) when MayBePart(other, group.Right[0], least):
                    group.Right.Add(other);
                    break;
            }
        }

        return groups;
    }

    // An e-mail address holds names too, but is no part of a name.
    private static bool MayBePart(SampledColumn column, SampledColumn beside, double least) =>
        least == 0 || (!IsContact(column) && !IsContact(beside));

    private static bool IsContact(SampledColumn column) => column.Kind is ColumnKind.Email or ColumnKind.Phone;

    private static HashSet<uint> WordsOf(SampledColumn column) =>
    [
        .. column.Fields.OfType<Field>()
            .SelectMany(field => field.Words)
            .Where(word => word.Role != WordRole.Weak)
            .Select(word => word.Hash),
    ];

    /// <summary>Whether rows that have the same key also share words elsewhere, more than rows that do not.</summary>
    private static bool JoinsAlikeRows(Group key, List<Group> rest)
    {
        var rowOf = new Dictionary<uint, int>();
        foreach ((int row, Field? field) in key.Right[0].Fields.Index())
        {
            rowOf.TryAdd(field?.Hash ?? 0, row);
        }

        (int Row, int Other)[] pairs =
        [
            .. key.Left[0].Fields.Index()
                .Where(item => item.Item is not null && rowOf.ContainsKey(item.Item.Hash))
                .Select(item => (item.Index, rowOf[item.Item!.Hash]))
                .Take(MaxTested),
        ];
        double Likeness(int row, int other)
        {
            uint[] Words(IEnumerable<SampledColumn> columns, int at) =>
                [.. columns.SelectMany(column => column.Fields[at]?.Words ?? []).Select(word => word.Hash)];
            uint[] one = Words(rest.SelectMany(group => group.Left), row);
            uint[] two = Words(rest.SelectMany(group => group.Right), other);
            return one.Intersect(two).Count() / Math.Max(Math.Min(one.Length, two.Length), 1.0);
        }

        double ByChance(int at) => pairs.Length > 1 ? Likeness(pairs[at].Row, pairs[(at + 1) % pairs.Length].Other) : 0;
        return pairs.Length > 0
            && pairs.Select((pair, at) => Likeness(pair.Row, pair.Other) - ByChance(at)).Average() >= LeastOverlap;
    }

    private sealed class Group(List<SampledColumn> left, List<SampledColumn> right)
    {
        public List<SampledColumn> Left => left;

        public List<SampledColumn> Right => right;

        public bool Holds(SampledColumn column) => left.Contains(column) || right.Contains(column);
    }
}
