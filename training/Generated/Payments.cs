using System.Globalization;

namespace SignFull.Training;

/// <summary>A ledger, in which the same payment on another day, or with another sign, is another payment.</summary>
internal sealed class Payments(Dice dice) : Generator(dice)
{
    private readonly string[] _payees =
        Dice.Many(5 + dice.Next(dice.Chance(0.5) ? 40 : 2000),
            () => $"{dice.Words(1 + dice.Next(2))} {dice.Pick("Ltd|LLC|Co||")}".Trim());
    private readonly string[] _purposes = Dice.Many(3 + dice.Next(40), () => dice.Words(1 + dice.Next(3)));
    private readonly int _years = 1 + dice.Next(3);

    protected override string[] Cells { get; } = ["Date", "Payee", "Amount", "Purpose", "Invoice"];

    protected override IEnumerable<string> ChooseColumns() =>
        ["Date", "Payee", "Amount", .. Some(0.3, "Purpose", "Invoice")];

    protected override string[] New() =>
        [Date(2022, _years), Dice.Skewed(_payees), Amount(), Dice.Skewed(_purposes), $"INV-{Dice.Digits(6)}"];

    protected override string[] LookAlike(string[] payment)
    {
        var day = DateOnly.Parse(payment[0], CultureInfo.InvariantCulture);
        int kind = Dice.Next(10);
        day = kind switch { < 4 => day.AddMonths(1), 4 => day.AddDays(7), 5 => day.AddYears(1), 6 => day.AddDays(1 + Dice.Next(3)), _ => day };
        payment[0] = day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        payment[2] = kind switch
        {
            7 => payment[2].StartsWith('-') ? payment[2][1..] : $"-{payment[2]}",
            8 => Dice.Chance(0.5) ? Amount() : payment[2].Replace(".", "", StringComparison.Ordinal),
            9 => Amount(),
            _ => payment[2],
        };
        payment[4] = kind == 7 ? payment[4] : $"INV-{Dice.Digits(6)}";
        return payment;
    }

    protected override string[] Copy(string[] payment)
    {
        payment[1] =
            Sometimes(Retype(Retype(payment[1])),
                payee => Dice.Chance(0.5) ? payee.Split(' ')[0] : $"{payee} {Dice.Word()}");
        (payment[3], payment[4]) = (Sometimes(Retype(payment[3]), _ => ""), Sometimes(payment[4], _ => ""));
        return payment;
    }

    private string Amount() =>
        $"{1 + Dice.Next(Dice.Chance(0.5) ? 100 : 2000)}.{(Dice.Chance(0.4) ? "00" : Dice.Digits(2))}";
}
