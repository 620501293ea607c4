namespace SignFull.Training;

/// <summary>
/// A register taken door to door: nearly everybody shares a surname and an address, and few names are on any list.
/// </summary>
internal sealed class Households(Dice dice) : Generator(dice)
{
    private readonly string[] _given = Dice.Many(200 + dice.Next(2000), dice.Word);
    private readonly string[] _streets = Dice.Many(5 + dice.Next(80), dice.Word);

    protected override string[] Cells { get; } =
        ["Surname", "GivenName", "Initial", "No", "Street", "Town", "Year", "Month", "Day"];

    protected override double LookAlikeShare() => 0.4 + (0.35 * Dice.Unit());

    protected override IEnumerable<string> ChooseColumns() => Dice.Chance(0.75)
        ? ["Surname", "GivenName", .. Some(0.5, "Initial"), "No", "Street", .. Some(0.3, "Town", "Year")]
        : ["GivenName", "Surname", "Year", "Month", "Day"];

    protected override string[] New() =>
        LookAlike([Dice.Word(), "", "", $"{1 + Dice.Next(900)}", Dice.Skewed(_streets), Dice.Skewed(Towns)]);

    protected override string[] LookAlike(string[] person) =>
        [person[0], Dice.Skewed(_given), Dice.Capitals(1), person[3], person[4], person[5],
            .. Date(1935, 70).Split('-')];

    protected override string[] Copy(string[] person)
    {
        for (int cell = 0; cell < 2; cell++)
        {
            person[cell] = Sometimes(Sometimes(person[cell], Dice.Mistype, 3), Dice.Mistype);
        }

        (person[2], person[3]) =
            (Sometimes(person[2], _ => Dice.Chance(0.5) ? "" : Dice.Capitals(1)),
                Sometimes(person[3], Dice.Mistype, 0.5));
        int part = 6 + Dice.Next(3);
        (person[4], person[part]) = (Retype(person[4]), Sometimes(person[part], Dice.Mistype, 2));
        return person;
    }
}
