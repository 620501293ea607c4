namespace SignFull.Training;

/// <summary>Made-up files of the kinds that public sets lack, from a handful of rows to tens of thousands.</summary>
internal static class GeneratedSets
{
    private static readonly (Func<Dice, Generator> Make, int Share)[] Kinds =
    [
        (dice => new People(dice), 9), (dice => new Households(dice), 2), (dice => new Offers(dice), 2),
        (dice => new Firms(dice), 3), (dice => new Products(dice), 4), (dice => new Ranges(dice), 4),
        (dice => new Machines(dice), 3), (dice => new Payments(dice), 2), (dice => new Texts(dice), 3),
    ];

    /// <param name="rounds">Each gives some thirty files.</param>
    public static IEnumerable<LabelledSet> Make(int rounds, ulong seed)
    {
        var dice = new Dice(seed);
        yield return new People(dice).Make(1500 * rounds);
        foreach (Func<Dice, Generator> make in Enumerable.Repeat(Kinds, rounds).SelectMany(kinds => kinds)
            .SelectMany(kind => Enumerable.Repeat(kind.Make, kind.Share)))
        {
            int size = dice.Pick([3, 5, 8, 15, 40, 100, 200, 200, 400, 800, 2000]);
            LabelledSet set = make(dice).Make(size) with { Weight = size < 30 ? 0.15f : 0.35f };
            set = dice.Chance(0.08) ? Variants.InOneColumn(set)
                : dice.Chance(0.12) && size >= 100 ? Variants.WithNoise(set, dice) : set;
            yield return dice.Chance(0.2) ? Variants.Join(set, dice) : set;
        }

        for (int round = 0; round < 2 * rounds; round++)
        {
            LabelledSet set = Namesakes(dice).Make(dice.Pick([100, 300, 800])) with { Weight = 0.35f };
            yield return round % 2 == 0 ? Variants.Join(set, dice) : set;
        }
    }

    /// <summary>Files in which most things come several times, as a ledger's payees do.</summary>
    public static IEnumerable<LabelledSet> Repeating(int rounds, Dice dice)
    {
        for (int round = 0; round < 2 * rounds; round++)
        {
            Generator[] generators =
                [new Firms(dice), Namesakes(dice), new People(dice), new Products(dice), new Ranges(dice)];
            foreach (Generator generator in generators)
            {
                LabelledSet set = generator.Make(dice.Pick([60, 200, 600, 1500]), copyShare: 0.5 + (0.4 * dice.Unit()));
                yield return set with { Weight = 0.35f };
            }
        }
    }

    private static Firms Namesakes(Dice dice) => new(dice) { FewNames = Dice.Many(20 + dice.Next(150), dice.Word) };
}
