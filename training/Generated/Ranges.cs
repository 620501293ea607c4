namespace SignFull.Training;

/// <summary>
/// Goods or firms whose names combine a few brands, kinds and sizes. No word is rare and every row has many
/// near neighbours, so only the combination tells rows apart.
/// </summary>
internal sealed class Ranges(Dice dice) : Generator(dice)
{
    private const int Title = 0, Price = 1, Address = 2, Tel = 3, Brand = 4, Kind = 5, Ending = 6;
    private const string Forms = "Inc.|Ltd|LLC|GmbH|Company||";

    private readonly string[] _brands = Dice.Many(5 + dice.Next(40), dice.Word);
    private readonly string[] _kinds = Dice.Many(4 + dice.Next(16), () => dice.Words(1 + dice.Next(2)));
    private readonly string[] _sizes =
        dice.Pick(["250 ml|500 ml|750 ml|1 l|1.5 l|2 l", "100 g|250 g|500 g|1 kg|2.5 kg",
            "32 GB|64 GB|128 GB"]).Split('|');
    private readonly bool _areFirms = dice.Chance(0.35), _hasSizes = dice.Chance(0.75);
    private readonly double _blanks = dice.Chance(0.5) ? 0 : 0.4 * dice.Unit();
    private readonly Dictionary<string, string[]> _made = [];

    protected override string[] Cells { get; } = ["Name", "Price", "Address", "Phone", "brand", "kind", "ending"];

    protected override IEnumerable<string> ChooseColumns() =>
        ["Name", .. _areFirms ? Some(0.5, "Address", "Phone") : Some(0.6, "Price")];

    protected override string[] New() => Make(Dice.Pick(_brands), Dice.Pick(_kinds));

    protected override string[] LookAlike(string[] thing) =>
        Make(thing[Brand], _areFirms ? Dice.Pick(_kinds) : thing[Kind]);

    protected override string[] Copy(string[] thing)
    {
        int mistyped = Dice.Pick([Brand, Kind]);
        thing[mistyped] = thing[mistyped].Length > 4 ? Sometimes(thing[mistyped], Dice.Mistype, 2) : thing[mistyped];
        string ending = _areFirms
            ? Dice.Pick(Forms)
            : Sometimes(thing[Ending], size => size.Replace(" ", "", StringComparison.Ordinal), 2);
        string first = _areFirms ? Sometimes(thing[Brand], brand => $"The {brand}") : thing[Brand];
        bool isReordered = !_areFirms && Dice.Chance(2 * Noise);
        thing[Title] = isReordered ? $"{thing[Kind]} {ending} - {first}" : $"{first} {thing[Kind]} {ending}".Trim();
        thing[Price] = Sometimes(thing[Price], price => $"{price[..^2]}{Dice.Digits(2)}", 2);
        thing[Price] = Sometimes(thing[Price], _ => NewPrice());
        thing[Address] = Retype(thing[Address]);
        return thing;
    }

    protected override string[] Finish(string[] thing) =>
        [.. thing.Select((cell, at) => at is Price or Address or Tel && Dice.Chance(_blanks) ? "" : cell)];

    // A combination that comes up again is the same thing, which the base class then skips.
    private string[] Make(string brand, string kind)
    {
        string size = _hasSizes && !_areFirms ? Dice.Pick(_sizes) : "", ending = _areFirms ? Dice.Pick(Forms) : size;
        _made.TryAdd($"{brand} {kind} {size}",
            [$"{brand} {kind} {ending}".Trim(), NewPrice(), Street(), Phone(), brand, kind, ending]);
        return _made[$"{brand} {kind} {size}"];
    }

    private string NewPrice() => $"{1 + Dice.Next(60)}.{Dice.Digits(2)}";
}
