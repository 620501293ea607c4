namespace SignFull.Training;

/// <summary>A catalogue, in which the next model and the next size differ by a digit.</summary>
internal sealed class Products(Dice dice) : Generator(dice)
{
    private const int Brand = 1, Model = 2, Size = 3, Price = 4, Kind = 5, Extra = 6;

    private readonly string[] _brands = Dice.Many(3 + dice.Next(dice.Chance(0.5) ? 20 : 400), dice.Word);
    private readonly string[] _kinds = Dice.Many(5 + dice.Next(60), () => dice.Words(1 + dice.Next(3)));
    private readonly string[] _extras = Dice.Many(20, dice.Word);
    private readonly bool _hasModels = dice.Chance(0.6), _hasSizes = dice.Chance(0.6), _isSplit = dice.Chance(0.3);

    protected override string[] Cells { get; } = ["Title", "Brand", "Model", "Size", "Price", "kind", "extra"];

    private bool HasSizes => _hasSizes || !_hasModels;

    protected override IEnumerable<string> ChooseColumns() =>
        ["Title", .. Some(0.3, "Brand", "Price"), .. Some(_isSplit && _hasModels ? 1 : 0, "Model"),
            .. Some(_isSplit && HasSizes ? 1 : 0, "Size")];

    protected override string[] New()
    {
        string model =
            Dice.Pick([$"{Dice.Capitals(2)}-{Dice.Digits(2)}{Dice.Capitals(2)}{Dice.Digits(3)}",
                $"{Dice.Capitals(1 + Dice.Next(3))}{Dice.Digits(3)}", $"{Dice.Word()} {1 + Dice.Next(20)}"]);
        return Finish(
            ["", Dice.Skewed(_brands), _hasModels ? model : "",
                HasSizes ? NewSize(Dice.Pick("ml|L|g|kg|GB|mm|W| pack")) : "", NewPrice(), Dice.Skewed(_kinds), ""]);
    }

    protected override string[] LookAlike(string[] product)
    {
        if (_hasModels && (!HasSizes || Dice.Chance(0.6)))
        {
            char[] code = product[Model].ToCharArray();
            for (int changes = 1 + Dice.Next(2); changes > 0; changes--)
            {
                code[Dice.Pick([.. Enumerable.Range(0, code.Length).Where(at => char.IsDigit(code[at]))])] =
                    (char)('1' + Dice.Next(9));
            }

            product[Model] = new(code);
        }
        else
        {
            product[Size] = NewSize(product[Size].TrimStart("0123456789.".ToCharArray()));
        }

        product[Price] = Dice.Chance(0.3) ? product[Price] : NewPrice();
        return Finish(product);
    }

    protected override string[] Copy(string[] product)
    {
        product[Model] =
            Sometimes(product[Model], model => model.Replace("-", Dice.Pick("| "), StringComparison.Ordinal), 2);
        (product[Brand], product[Kind]) = (Retype(product[Brand]), Retype(product[Kind]));
        product[Kind] = Sometimes(product[Kind], kind => kind.Split(' ')[^1], _hasModels ? 1 : 0);
        product[Extra] =
            Sometimes("", _ => string.Join(' ', Dice.Many(1 + Dice.Next(2), () => Dice.Skewed(_extras))),
                _hasModels ? 1.5 : 0.3);
        product[Price] = Sometimes(product[Price], _ => Dice.Chance(0.5) ? "" : NewPrice());
        return product;
    }

    protected override string[] Finish(string[] product)
    {
        string details = _isSplit ? "" : $"{product[Model]} {product[Size]}";
        return [$"{product[Brand]} {product[Kind]} {details} {product[Extra]}".Trim(), .. product[1..]];
    }

    private string NewSize(string unit) => Dice.Pick("1|1.5|2|2.5|5|15|16|25|32|64|128|250|500|750|1500") + unit;

    private string NewPrice() => $"{1 + Dice.Next(400)}.{Dice.Pick("00|50|95|99")}";
}
