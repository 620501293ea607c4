namespace SignFull.Training;

/// <summary>Companies, among them namesakes in another trade and neighbours in one building.</summary>
internal sealed class Firms(Dice dice) : Generator(dice)
{
    private const string Forms =
        "Inc|Inc.|Incorporated|Ltd|Limited|LLC|Corp|Corporation|Co|GmbH|Group Ltd|International Corporation|";

    private readonly string[] _trades = Dice.Many(4 + dice.Next(60), () => dice.Words(dice.Chance(0.8) ? 1 : 2));
    private bool _hasPlace;

    /// <summary>If there are any, every firm is called one of these, and only its trade tells it from the others.</summary>
    public string[] FewNames { get; init; } = [];

    protected override string[] Cells { get; } =
        ["Company", "Address", "City", "Phone", "Website", "own", "trade", "form"];

    protected override IEnumerable<string> ChooseColumns() =>
        (_hasPlace = Dice.Chance(0.55))
            ? ["Company", "Address", .. Some(0.5, "City", "Phone", "Website")]
            : ["Company", .. FewNames.Length > 0 ? Some(0.6, "City") : []];

    protected override string[] New() =>
        Finish(["", Street(), Dice.Skewed(Towns), Phone(), $"www.{Dice.Word()}.example", Own(),
            Dice.Chance(0.8) || FewNames.Length > 0 ? Dice.Skewed(_trades) : "", Dice.Pick(Forms)]);

    protected override string[] LookAlike(string[] firm)
    {
        string[] other = New();
        switch (Dice.Next(_hasPlace ? 4 : 3))
        {
            case 0 when firm[6].Length > 0:
                (other[5], other[6]) =
                    (firm[5], _trades.FirstOrDefault(trade => trade != firm[6] && Dice.Chance(0.3)) ?? Dice.Word());
                break;
            case 3:
                (other[1], other[2]) = (firm[1], firm[2]);
                break;
            default:
                (other[6], other[7]) = (firm[6], firm[7]);
                break;
        }

        return Finish(other);
    }

    protected override string[] Copy(string[] firm)
    {
        firm[5] = firm[5].Length > 5 ? Retype(firm[5]) : firm[5];
        firm[5] = Sometimes(firm[5], own => $"The {own}", 0.3);
        firm[6] = Sometimes(Retype(firm[6]), trade => trade.Length > 6 ? $"{trade[..4]}." : trade, 0.5);
        firm[6] = Sometimes(firm[6], _ => "", _hasPlace && FewNames.Length == 0 ? 0.5 : 0);
        firm[7] = Sometimes(firm[7], _ => Dice.Pick(Forms + "||"), 2);
        firm[1] = Sometimes(Retype(firm[1]), street => $"{street} Suite {Dice.Digits(3)}", 0.5);
        firm[1] = Sometimes(firm[1], _ => Dice.Chance(0.5) ? Street() : "", 0.5);
        (firm[3], firm[4]) = (Sometimes(firm[3], _ => Dice.Chance(0.5) ? Phone() : ""), Sometimes(firm[4], _ => ""));
        return firm;
    }

    // Another legal form alone does not make another firm.
    protected override string Identity(string[] thing, string[] shown) =>
        FewNames.Length > 0 ? $"{thing[5]}|{thing[6]}" : base.Identity(thing, shown);

    protected override string[] Finish(string[] firm) => [$"{firm[5]} {firm[6]} {firm[7]}".Trim(), .. firm[1..]];

    private string Own() => FewNames.Length > 0 ? Dice.Pick(FewNames)
        : Dice.Chance(0.15) ? Dice.Capitals(3)
        : Dice.Chance(0.75) ? Dice.Word() : $"{Dice.Word()} {Dice.Pick("&|and|")} {Dice.Word()}";
}
