namespace SignFull.Training;

/// <summary>
/// One product as many shops list it: each picks its own words and figures around a brand, a line and a size.
/// </summary>
internal sealed class Offers(Dice dice) : Generator(dice)
{
    private readonly string[] _brands = Dice.Many(3 + dice.Next(40), dice.Word);
    private readonly string[] _chatter =
        Dice.Many(30 + dice.Next(400), () => dice.Chance(0.2) ? dice.Digits(2) + dice.Pick("|x|MB") : dice.Word());
    private readonly int _wordiness = 2 + dice.Next(9);

    protected override string[] Cells { get; } = ["Title", "Brand", "Size", "Price", "line", "code", "features"];

    protected override double CopyShare() => Dice.Chance(0.1) ? 0 : 0.3 + (0.6 * Dice.Unit());

    protected override IEnumerable<string> ChooseColumns() =>
        ["Title", .. Some(0.5, "Brand", "Size"), .. Some(0.3, "Price")];

    protected override string[] New()
    {
        string features = string.Join(' ', Dice.Many(_wordiness, () => Dice.Skewed(_chatter)));
        return LookAlike(["", Dice.Skewed(_brands), "", "", Dice.Words(1 + Dice.Next(2)), "", features]);
    }

    protected override string[] LookAlike(string[] product)
    {
        product[4] = product[2].Length > 0 && Dice.Chance(0.5) ? Dice.Words(1 + Dice.Next(2)) : product[4];
        (product[2], product[3], product[5]) =
            ($"{1 << (2 + Dice.Next(7))} GB", $"{5 + Dice.Next(200)}", Dice.Capitals(3) + Dice.Digits(3));
        return [$"{product[1]} {product[4]} {product[2]}", .. product[1..]];
    }

    protected override string[] Copy(string[] product) => product;

    protected override string[] Finish(string[] product)
    {
        string[] words =
        [
            .. Some(0.9, product[1], product[2]), product[4], .. Some(0.3, product[5]),
            .. Some(0.5, product[6].Split(' ')),
            .. Dice.Many(Dice.Next(_wordiness), () => Dice.Skewed(_chatter)),
        ];
        string title =
            string.Join(' ', words.Select((word, at) => (word, at + (4 * Dice.Unit()))).OrderBy(item => item.Item2)
                .Select(item => item.word));
        return [Retype(title), product[1], product[2],
            Dice.Chance(0.5) ? $"{product[3]}.{Dice.Digits(2)}" : $"{5 + Dice.Next(200)}.99", .. product[4..]];
    }
}
