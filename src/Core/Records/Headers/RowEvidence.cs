namespace SignFull.Core.Records.Headers;

/// <summary>
/// Whether a row names the columns or is one of the data. Each cell is held against the
/// cells below it.
/// </summary>
internal sealed class RowEvidence
{
    private const int RowsBelow = 20;

    // A wide table shows what it is long before its last column.
    private const int MaxColumns = 300;

    private readonly FirstRows _rows;
    private readonly int _row;
    private readonly int _width;
    private readonly int[] _below;
    private readonly bool _startsWithName;

    public RowEvidence(FirstRows rows, int row)
    {
        (_rows, _row, _width) = (rows, row, Math.Min(rows.FieldCount(row), MaxColumns));
        _below = [.. Enumerable.Range(row + 1, rows.Count - row - 1).Where(other => !IsRepeat(other)).Take(RowsBelow)];
        Vote[] votes = [.. Enumerable.Range(0, _width).Select(VoteOf)];
        MarkSeries(votes);
        _startsWithName = votes is [Vote.Name or Vote.SureName, ..];
        Names = votes.Count(vote => vote == Vote.Name) + (2 * votes.Count(vote => vote == Vote.SureName));
        Values = votes.Count(vote => vote == Vote.Value) + (2 * votes.Count(vote => vote == Vote.SureValue));
        Hints = votes.Count(vote => vote == Vote.Hint);
    }

    private enum Vote
    {
        None,

        /// <summary>A word over values, or a usual name over words.</summary>
        Name,

        /// <summary>A usual name over values.</summary>
        SureName,

        /// <summary>A value over more of its kind.</summary>
        Value,

        /// <summary>The first of a run that counts up the column: R1 over R2, R3, R4.</summary>
        SureValue,

        /// <summary>More like data than like a name, but it could be either.</summary>
        Hint,
    }

    /// <summary>The weight of the cells that speak for a header.</summary>
    public int Names { get; }

    public int Values { get; }

    public int Hints { get; }

    /// <summary>
    /// Some column holds numbers, dates or the like, so that the verdict rests on more
    /// than words.
    /// </summary>
    public bool IsOverValues { get; private set; }

    /// <summary>The row counts up in even steps, as names may and data seldom does.</summary>
    public bool IsSeries { get; private set; }

    /// <summary>Anything short of this is a header, as it is for Import-Csv.</summary>
    public bool IsData => Values > 0 && Values >= 2 * Names && !_startsWithName;

    public bool IsDoubtfulHeader => !IsData && (Values > 0 || (Hints > 0 && Hints >= Names));

    /// <summary>Files that were joined end to end repeat their header.</summary>
    private bool IsRepeat(int other)
    {
        int column = 0;
        while (column < _width && _rows.Text(other, column).SequenceEqual(_rows.Text(_row, column)))
        {
            column++;
        }

        return column == _width;
    }

    private Vote VoteOf(int column)
    {
        ReadOnlySpan<char> cell = _rows.Text(_row, column);
        CellForm form = CellForms.Of(cell);
        var below = new ColumnBelow(_rows, _below, column);
        IsOverValues |= below.HoldsValues;
        if (form is CellForm.Empty or CellForm.Filler)
        {
            return form == CellForm.Filler ? Vote.Hint : Vote.None;
        }

        if (below.CountsOnFrom(cell))
        {
            return Vote.SureValue;
        }

        if (form is CellForm.Word or CellForm.Code)
        {
            return VoteOfWord(cell, form, below);
        }

        if (!below.HoldsValues)
        {
            return form != CellForm.Counted && _below.Length == 0 ? Vote.Value : Vote.Hint;
        }

        bool isOddYear = CellForms.IsYear(cell) && !below.HoldsYears;
        bool isOddDate = form == CellForm.Date && !below.Has(CellForm.Date);
        return isOddYear || isOddDate ? Vote.Hint
            : form == CellForm.Counted && !below.Has(CellForm.Counted) ? Vote.Name
            : form == CellForm.Counted && !below.HasMostly(form) ? Vote.Hint
            : Vote.Value;
    }

    private static Vote VoteOfWord(ReadOnlySpan<char> cell, CellForm form, ColumnBelow below)
    {
        if (below.Contains(cell))
        {
            return Vote.Hint;
        }

        if (HeaderWords.IsName(cell))
        {
            return below.HoldsValues ? Vote.SureName : Vote.Name;
        }

        if (form == CellForm.Code && below.Has(CellForm.Code))
        {
            return below.HasMostlyMaskOf(cell)
                ? Vote.Value
                : below.HasOutlineOf(cell) ? Vote.Hint : Vote.None;
        }

        // Anna Abbott over Brian Becker.
        return below.HoldsValues && !below.Has(form) ? Vote.Name
            : cell.Contains(' ') && below.HasMostlyOutlineOf(cell) ? Vote.Hint
            : Vote.None;
    }

    /// <summary>
    /// Years, days or 0, 1, 2, ... side by side are names, where the rows below have no
    /// such run.
    /// </summary>
    private void MarkSeries(Vote[] votes)
    {
        bool hasName = Array.Exists(votes, vote => vote is Vote.Name or Vote.SureName);
        for (int first = 0, end; first < _width; first = Math.Max(end, first + 1))
        {
            bool isDate = CellForms.Of(_rows.Text(_row, first)) == CellForm.Date;
            end = first;
            while (end < _width && CellForms.Of(_rows.Text(_row, end)) == (isDate ? CellForm.Date : CellForm.Number))
            {
                end++;
            }

            Span<Vote> run = votes.AsSpan(first..end);
            bool areAllOdd = run.Length > 1 && !run.ContainsAnyExcept(Vote.Hint);
            if (isDate ? areAllOdd : AreNumberedNames(first, end, areAllOdd, hasName))
            {
                run.Fill(Vote.Name);
            }
        }
    }

    private bool AreNumberedNames(int first, int end, bool areAllOdd, bool hasName)
    {
        if (_below.Length == 0 || StepOf(_row, first, end) is not { } step)
        {
            return areAllOdd && end - first > 2 && CellForms.IsYear(_rows.Text(_row, first));
        }

        if (2 * _below.Count(row => StepOf(row, first, end) == step) >= _below.Length)
        {
            return false;
        }

        bool areYears = CellForms.IsYear(_rows.Text(_row, first)) && Math.Abs(step) <= 10;
        if (end - first == 2)
        {
            return areYears && (areAllOdd || hasName);
        }

        IsSeries = true;
        bool isFromZero = step == 1 && _rows.Text(_row, first) is "0";
        int fractions = Enumerable.Range(first, end - first)
            .Count(column => _rows.Text(_below[0], column).ContainsAny('.', ','));
        bool isOverFractions = 2 * fractions > end - first && _below.Length >= 10;
        return areYears || isFromZero || isOverFractions || hasName;
    }

    /// <summary>The even step between two or more whole numbers; null if there is none.</summary>
    private int? StepOf(int row, int first, int end)
    {
        int? Between(int column) =>
            CellForms.WholeNumber(_rows.Text(row, column + 1)) - CellForms.WholeNumber(_rows.Text(row, column));
        int? step = end - first > 1 ? Between(first) : null;
        bool isEven = step is not (null or 0)
            && Enumerable.Range(first, end - first - 1).All(column => Between(column) == step);
        return isEven ? step : null;
    }
}
