namespace SignFull.Training;

/// <summary>
/// Makes other files out of a labelled one: smaller, with fewer duplicates or none, with other columns, as a join
/// or not. The weights must then tell a file's habits from its pairs, and cannot learn its name.
/// </summary>
internal static class Variants
{
    /// <returns>First the set itself, then the set cut to one row an entity, then the rest.</returns>
    public static IEnumerable<LabelledSet> Of(LabelledSet set, Dice dice)
    {
        yield return set with { Weight = 3 };
        LabelledSet some = Shrink(set, 4000, dice);
        LabelledSet single = some.IsJoin ? Unjoin(some) : some;
        yield return (some.IsJoin ? some.Where(row => row < some.FirstQuery) with { FirstQuery = null } : some)
            .OneRowEach();
        yield return Thin(Shrink(single, 3000, dice), 0.15, dice);
        yield return Thin(Shrink(single, 150 + dice.Next(500), dice), 0.3 + (0.7 * dice.Unit()), dice);
        yield return Thin(Shrink(single, 10 + dice.Next(50), dice), dice.Unit(), dice) with { Weight = 0.4f };
        yield return some.IsJoin ? Thin(some, 0.35, dice) : Join(Shrink(some, 3000, dice), dice);
        yield return some.IsJoin ? Shrink(some, 100 + dice.Next(500), dice) : Shrink(some, 1500, dice);
        if (set.Columns.Length > 1)
        {
            yield return Thin(
                InOneColumn(Shrink(some, 2000, dice)), 0.3 + (0.7 * dice.Unit()), dice) with
            { Weight = 0.6f };
        }

        if (set.Columns.Length > 3)
        {
            yield return Thin(WithoutAColumn(Shrink(some, 2500, dice), dice), 0.2 + (0.8 * dice.Unit()), dice);
            yield return Thin(
                Scrambled(Shrink(some, 1500, dice), dice), 0.4 + (0.6 * dice.Unit()), dice) with
            { Weight = 0.6f };
        }

        yield return Thin(WithNoise(Shrink(some, 1500, dice), dice), 0.4 + (0.6 * dice.Unit()), dice);
    }

    /// <summary>One row of most entities as the reference, and more of many as the queries.</summary>
    public static LabelledSet Join(LabelledSet set, Dice dice, int mostQueries = 2)
    {
        double held = 0.4 + (0.6 * dice.Unit()), strangers = dice.Unit();
        (List<int> reference, List<int> queries) = ([], []);
        foreach (int[] rows in Enumerable.Range(0, set.Rows.Length).GroupBy(row => set.Entities[row])
            .Select(rows => rows.ToArray()))
        {
            bool isHeld = dice.Chance(held);
            reference.AddRange(isHeld ? rows[..1] : []);
            queries.AddRange(
                isHeld ? rows.Skip(1).Take(mostQueries) : dice.Chance(strangers) ? rows.Take(mostQueries / 2) : []);
        }

        int[] all = [.. reference, .. queries];
        return set with
        {
            Rows = [.. all.Select(row => set.Rows[row])],
            Entities = [.. all.Select(row => set.Entities[row])],
            FirstQuery = reference.Count,
        };
    }

    /// <summary>
    /// Adds columns that its copies agree on seldom or never, and that the model has to learn to make little of.
    /// </summary>
    public static LabelledSet WithNoise(LabelledSet set, Dice dice)
    {
        for (int added = 1 + dice.Next(3); added > 0; added--)
        {
            int form = dice.Next(5);
            string Value() => form switch
            {
                0 => dice.Digits(1 + dice.Next(4)),
                1 => $"{dice.Digits(1 + dice.Next(3))}.{dice.Digits(2)}",
                2 => $"{dice.Digits(2)}{dice.Capitals(1)} {dice.Digits(2)}",
                _ => dice.Words(1 + dice.Next(3)),
            };
            string[] values = Dice.Many(2 + dice.Next(form < 3 ? 2000 : dice.Pick([6, 200])), Value);
            double kept = dice.Chance(0.4) ? 0 : 0.8 * dice.Unit();
            int[] entities = set.Entities;
            set = set with
            {
                Columns = [.. set.Columns, $"extra{added}"],
                Rows = [.. set.Rows.Select((row, at) => (string[])[.. row,
                    dice.Chance(kept) ? values[entities[at] * 7 % values.Length] : dice.Pick(values)])],
            };
        }

        return set;
    }

    /// <summary>
    /// As if from several sources: in some rows a value is missing, or has slipped into another column.
    /// </summary>
    public static LabelledSet Scrambled(LabelledSet set, Dice dice)
    {
        double share = 0.1 + (0.3 * dice.Unit());
        int catchAll = Enumerable.Range(0, set.Columns.Length).MaxBy(column => set.Rows.Sum(row => row[column].Length));
        string[] Scramble(string[] cells)
        {
            string[] row = [.. cells];
            foreach (int column in Enumerable.Range(0, row.Length)
                .Where(column => column != catchAll && dice.Chance(share)))
            {
                (row[catchAll], row[column]) =
                    (dice.Chance(0.8) ? $"{row[catchAll]} {row[column]}" : row[catchAll], "");
            }

            return row;
        }

        return set with { Rows = Array.ConvertAll(set.Rows, Scramble) };
    }

    public static LabelledSet InOneColumn(LabelledSet set) =>
        set with
        {
            Columns = ["Value"],
            Rows = Array.ConvertAll(set.Rows, row => new[] { string.Join(", ", row.Where(cell => cell.Length > 0)) }),
        };

    // Only linked rows are known to be the same, and a list may hold its own duplicates unlabelled, so this adds a
    // little noise.
    private static LabelledSet Unjoin(LabelledSet set) => set with { FirstQuery = null, Weight = 0.4f };

    public static LabelledSet Shrink(LabelledSet set, int rows, Dice dice)
    {
        bool[] kept =
            Dice.Many(set.Rows.Length + set.Entities.Max() + 1, () => dice.Chance((double)rows / set.Rows.Length));
        return set.Where(row => kept[set.Entities[row]]);
    }

    /// <summary>Leaves only a share of the entities with more than one row.</summary>
    private static LabelledSet Thin(LabelledSet set, double share, Dice dice)
    {
        Dictionary<int, int> only = Enumerable.Range(0, set.Rows.Length).GroupBy(row => set.Entities[row])
            .Where(_ => !dice.Chance(share)).ToDictionary(rows => rows.Key, rows => dice.Pick([.. rows]));
        return set.Where(row => only.GetValueOrDefault(set.Entities[row], row) == row);
    }

    private static LabelledSet WithoutAColumn(LabelledSet set, Dice dice)
    {
        int dropped = dice.Next(set.Columns.Length);
        string[] Rest(string[] cells) => [.. cells.Where((_, at) => at != dropped)];
        return set with { Columns = Rest(set.Columns), Rows = Array.ConvertAll(set.Rows, Rest) };
    }
}
