namespace SignFull.Core.Records.Headers;

/// <summary>
/// The cells of one column under a row that may be the header, without the empty ones and
/// the fillers.
/// </summary>
internal sealed class ColumnBelow
{
    private const int LongestKept = 200;

    private readonly List<string> _cells = [];
    private readonly List<CellForm> _forms = [];

    public ColumnBelow(FirstRows rows, int[] below, int column)
    {
        foreach (int row in below)
        {
            ReadOnlySpan<char> cell = rows.Text(row, column);
            if (CellForms.Of(cell) is not (CellForm.Empty or CellForm.Filler) and var form)
            {
                _cells.Add(cell[..Math.Min(cell.Length, LongestKept)].ToString());
                _forms.Add(form);
            }
        }
    }

    /// <summary>Most cells are numbers, dates, codes or the like.</summary>
    public bool HoldsValues =>
        2 * _forms.FindAll(form => form == CellForm.Word).Count < _forms.Count;

    public bool HoldsYears => HasMostly(cell => CellForms.IsYear(cell));

    public bool Has(CellForm form) => _forms.Contains(form);

    public bool HasMostly(CellForm form) =>
        2 * _forms.FindAll(other => other == form).Count > _forms.Count;

    public bool Contains(ReadOnlySpan<char> cell) => _cells.Contains(cell.ToString());

    /// <summary>
    /// Whether the next three cells are this one with its closing number raised by one
    /// each time.
    /// </summary>
    public bool CountsOnFrom(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> stem = cell.TrimEnd("0123456789");
        int? number = CellForms.WholeNumber(cell[stem.Length..]);
        bool countsOn = number is not null && _cells.Count >= 3;
        for (int i = 0; countsOn && i < 3; i++)
        {
            countsOn = _cells[i].AsSpan().StartsWith(stem)
                && CellForms.WholeNumber(_cells[i].AsSpan(stem.Length)) == number + i + 1;
        }

        return countsOn;
    }

    /// <summary>
    /// Whether three or more cells, and most, have letters and digits in just the same
    /// places.
    /// </summary>
    public bool HasMostlyMaskOf(ReadOnlySpan<char> cell)
    {
        // Names such as x1 and Q2 are too short to tell from codes.
        string mask = CellForms.MaskOf(cell);
        return _cells.Count > 2 && mask.AsSpan().Count('9') > 1
            && HasMostly(other => CellForms.MaskOf(other) == mask);
    }

    public bool HasOutlineOf(ReadOnlySpan<char> cell)
    {
        string outline = CellForms.OutlineOf(cell);
        return _cells.Exists(other => CellForms.OutlineOf(other) == outline);
    }

    public bool HasMostlyOutlineOf(ReadOnlySpan<char> cell)
    {
        string outline = CellForms.OutlineOf(cell);
        return _cells.Count > 2 && HasMostly(other => CellForms.OutlineOf(other) == outline);
    }

    private bool HasMostly(Predicate<string> isSo) => 2 * _cells.FindAll(isSo).Count > _cells.Count;
}
