namespace SignFull.Training;

/// <summary>An inventory, or a numbered list of any kind: the number is what tells rows apart.</summary>
internal sealed class Machines(Dice dice) : Generator(dice)
{
    private readonly string[] _stems = Dice.Many(1 + dice.Next(30), () => dice.Word().ToLowerInvariant());
    private readonly string[] _sites = Dice.Many(1 + dice.Next(6), () => dice.Capitals(3).ToLowerInvariant());
    private readonly string[] _systems = Dice.Many(2 + dice.Next(5), () => $"{dice.Word()} {10 + dice.Next(14)}");
    private readonly string _domain = dice.Chance(0.5) ? "" : $".{dice.Word()}.example.com".ToLowerInvariant();
    private readonly string _joint = dice.Pick("||-| ");
    private readonly string _phrase = dice.Chance(0.3) ? dice.Words(1 + dice.Next(5)) : "";
    private readonly int _digits = 2 + dice.Next(3);

    protected override string[] Cells { get; } = ["Host", "IP", "Serial", "OS", "Site", "stem"];

    protected override IEnumerable<string> ChooseColumns() =>
        Dice.Chance(0.75)
            ? ["Host", .. Some(0.3, "IP", "Serial", "OS", "Site")]
            : [Dice.Pick("IP|Serial"), .. Some(0.7, "OS", "Site")];

    protected override string[] New() =>
        LookAlike(["", "", "", Dice.Skewed(_systems), Dice.Pick(_sites), Dice.Skewed(_stems)]);

    protected override string[] LookAlike(string[] machine)
    {
        string number = Dice.Digits(_digits), name = $"{machine[5]}{_joint}{number}";
        machine[0] = _phrase.Length > 0 ? $"{_phrase} {name}"
            : $"{(_sites.Length > 1 ? $"{machine[4]}-" : "")}{name}{_domain}";
        machine[1] = $"10.{Array.IndexOf(_sites, machine[4])}.{Dice.Next(12)}.{1 + Dice.Next(250)}";
        machine[2] = machine[2].Length > 0 && Dice.Chance(0.5)
            ? machine[2][..^2] + Dice.Digits(2)
            : Dice.Capitals(3) + Dice.Digits(6);
        return machine;
    }

    protected override string[] Copy(string[] machine)
    {
        machine[0] = Dice.Chance(0.4) ? machine[0].ToUpperInvariant() : machine[0];
        machine[0] =
            Sometimes(machine[0],
                host => _phrase.Length > 0 ? Dice.Mistype(_phrase) + host[_phrase.Length..] : host.Split('.')[0], 2);
        (machine[3], machine[4]) =
            (Sometimes(machine[3], _ => Dice.Chance(0.5) ? "" : Dice.Pick(_systems), 2),
                Sometimes(machine[4], _ => ""));
        return machine;
    }
}
