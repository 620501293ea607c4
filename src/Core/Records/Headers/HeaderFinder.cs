namespace SignFull.Core.Records.Headers;

/// <summary>
/// Finds where a table starts, and whether its first row names the columns. The first row is the header,
/// as it is for Import-Csv, unless the evidence against that is strong. docs/input.md states the rule.
/// </summary>
internal sealed class HeaderFinder
{
    private const int MaxTitleRows = 20;

    private readonly FirstRows _rows;
    private readonly HashSet<string> _knownNames;
    private readonly int _mostFilled;

    public HeaderFinder(FirstRows rows, ReadOptions options)
    {
        _rows = rows;
        IEnumerable<string> listed = (options.Property ?? options.Expected?.Columns ?? []).Take(20);
        _knownNames = new([.. listed, .. options.KeyColumns, options.IdProperty ?? ""], StringComparer.OrdinalIgnoreCase);
        _knownNames.Remove("");
        if (options.HeaderRow is not null || options.Header is not null)
        {
            IsGiven = true;
            HasHeader = options.HeaderRow > 0;
            Start = Enumerable.Range(0, rows.Count)
                .FirstOrDefault(row => rows.Line(row) >= (options.HeaderRow ?? 0), rows.Count);
            return;
        }

        _mostFilled = Enumerable.Range(0, rows.Count)
            .Max(row => rows.FieldCount(row) == rows.Width ? rows.Filled(row) : 0);
        int first = Enumerable.Range(0, rows.Count)
            .FirstOrDefault(row => rows.Filled(row) > 0 && !IsComment(row), rows.Count - 1);
        Start = HeaderUnderTitle(first) ?? first;
        Evidence = new RowEvidence(rows, Start);
        IsNamedInCall = HasKnownName(Start);
        HasHeader = IsNamedInCall || !Evidence.IsData;
        Rival = HasHeader && !IsNamedInCall && !IsFull(Start) ? FindRival() : null;
    }

    /// <summary>The table's first row; those above it are a title.</summary>
    public int Start { get; }

    public bool HasHeader { get; }

    /// <summary>-HeaderRow or -Header said so, and nothing was guessed.</summary>
    public bool IsGiven { get; }

    /// <summary>The header has a name that the call or a matrix asks for.</summary>
    public bool IsNamedInCall { get; }

    /// <summary>Null if <see cref="IsGiven"/>.</summary>
    public RowEvidence? Evidence { get; }

    /// <summary>A later row that is the header if the one taken is a title after all.</summary>
    public int? Rival { get; }

    private bool IsComment(int row) =>
        _rows.Text(row, 0) is ['#', ..] && Math.Abs(_rows.FieldCount(row) - _rows.Width) > (_rows.Width > 2 ? 1 : 0);

    private bool IsAsWideAsTable(int row) => (_rows.FieldCount(row) - _rows.Width) switch
    {
        0 => true,
        -1 => _rows.EndInDelimiter(row),
        1 => _rows.Text(row, _rows.Width).IsEmpty,
        _ => false,
    };

    /// <summary>As wide as the table and more than half filled, as a title is not.</summary>
    private bool IsFull(int row)
    {
        int filled = _rows.Filled(row);
        bool isIndexAndName = _mostFilled == 2 && filled == 1 && _rows.Text(row, 0).IsEmpty;
        return IsAsWideAsTable(row) && (2 * filled > _mostFilled || isIndexAndName);
    }

    private bool IsSetApart(int row) =>
        _rows.Filled(row - 1) == 0 || _rows.Line(row) > _rows.Line(row - 1) + 1;

    private bool HasKnownName(int row) =>
        _knownNames.Count > 0 && CellsOf(row).Any(_knownNames.Contains);

    private IEnumerable<string> CellsOf(int row) =>
        Enumerable.Range(0, _rows.FieldCount(row))
            .Select(column => _rows.Text(row, column).ToString()).Where(cell => cell.Length > 0);

    private IEnumerable<int> RowsAfter(int first) =>
        Enumerable.Range(first + 1, Math.Clamp(_rows.Count - first - 1, 0, MaxTitleRows));

    private int? HeaderUnderTitle(int first)
    {
        if (IsFull(first) && !MayBeDatedTitle(first))
        {
            return null;
        }

        bool isKnown = HasKnownName(first);
        int fullAbove = IsFull(first) ? 1 : 0;
        foreach (int row in RowsAfter(first).Where(IsFull))
        {
            if (HasKnownName(row) ? fullAbove == 0 || !isKnown : !isKnown && Outranks(row, first, fullAbove))
            {
                return row;
            }

            if (!MayBeDatedTitle(row))
            {
                break;
            }

            fullAbove++;
        }

        return null;
    }

    /// <summary>
    /// A row as full as the table's can be a title only if it has a value in it: Printed,
    /// 2024-01-05.
    /// </summary>
    private bool MayBeDatedTitle(int row)
    {
        // A title has few cells, and judging each row of a wide table of numbers would take long.
        if (_rows.Filled(row) > 4 || HasKnownName(row))
        {
            return false;
        }

        var evidence = new RowEvidence(_rows, row);
        bool hasDigit = CellsOf(row).Any(cell => cell.AsSpan().ContainsAnyInRange('0', '9'));
        return hasDigit && (evidence.IsData || evidence.IsDoubtfulHeader || evidence.Names == 0);
    }

    /// <summary>
    /// Whether there is strong evidence that a row starts the table, and that all from
    /// the first is a title.
    /// </summary>
    /// <param name="fullAbove">
    /// How many of the rows that would be skipped are as full as the table's.
    /// </param>
    private bool Outranks(int row, int first, int fullAbove)
    {
        var evidence = new RowEvidence(_rows, row);
        bool isSetApart = IsSetApart(row), isTitle = HeaderWords.IsTitle(CellsOf(first).FirstOrDefault());
        bool isNames = !isTitle && CellsOf(first).All(cell => HeaderWords.IsName(cell));
        if (evidence.IsData)
        {
            return fullAbove == 0 && _rows.Width >= 8 && _rows.Filled(first) == 1 && !isNames
                && (row == first + 1 || isSetApart);
        }

        if (fullAbove > 0)
        {
            return evidence.Values == 0 && evidence.Names >= (isTitle ? 1 : 2)
                && (fullAbove == 1 || isSetApart);
        }

        // The lines of a list hold commas with a space after them, and so look like a table under a title.
        bool mayBeList = _rows.IsSpaced && _rows.FieldCount(first) == 1;
        if (isNames || mayBeList)
        {
            return evidence.Names >= 2 && !evidence.IsDoubtfulHeader;
        }

        // Words alone say nothing, so the lines above must read as a title, or be one line over a table without a flaw.
        bool isLoneLine = _rows.FieldCount(first) == 1 && !CellsOf(first).First().All(char.IsLetter);
        bool isFlawless = _rows.Width > 2 && _rows.Agreeing > 3 && _rows.Agreeing >= _rows.Count - row - 1;
        bool isUnderTitle = (isTitle || (isLoneLine && isFlawless)) && row <= first + 2
            && !evidence.IsDoubtfulHeader;
        return evidence.Names > 0 || (row + 1 < _rows.Count && (isSetApart || isUnderTitle));
    }

    private int? FindRival() =>
        RowsAfter(Start).Where(IsFull).Cast<int?>().FirstOrDefault() is { } row
        && !new RowEvidence(_rows, row).IsData ? row : null;
}
