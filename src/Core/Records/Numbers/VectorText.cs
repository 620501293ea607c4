namespace SignFull.Core.Records.Numbers;

/// <summary>Goes through the entries of a vector written in one cell: [0.1, 0.2], {1,2}, (0,1; 0,2), [1. 2.] or 1 2 3.</summary>
internal ref struct VectorText
{
    /// <summary>From this many numbers on, columns or a cell without brackets are plainly a vector.</summary>
    public const int PlainLength = 8;

    private const string Spaces = " \t\r\n";

    // Empty where any run of white space separates.
    private readonly string _separator;
    private ReadOnlySpan<char> _rest;
    private bool _isDone;

    public VectorText(ReadOnlySpan<char> cell)
    {
        _rest = cell.Trim();
        while (_rest is ['[', .., ']'] or ['{', .., '}'] or ['(', .., ')'])
        {
            _rest = _rest[1..^1].Trim();
        }

        _isDone = _rest.IsEmpty;

        // A comma is a decimal mark only where something else separates the entries and there is no point.
        _separator = _rest.Contains(';') ? ";"
            : !_rest.Contains(',') ? (_rest.Contains('|') ? "|" : "")
            : _rest.Contains('.') || _rest.IndexOfAny(Spaces) < 0 || _rest.Contains(",\n", StringComparison.Ordinal) || _rest.Contains(",\r", StringComparison.Ordinal) ? ","
            : _rest.Contains(", ", StringComparison.Ordinal) ? ", "
            : "";
    }

    public ReadOnlySpan<char> Current { get; private set; }

    public static bool HasBrackets(ReadOnlySpan<char> cell) => cell.Trim() is ['[', .., ']'] or ['{', .., '}'];

    /// <summary>The number of entries; or 0, if a quarter of the first ones are words.</summary>
    public static int Length(ReadOnlySpan<char> cell)
    {
        const int Checked = 16;
        if (cell.TrimStart("[{( \t\r\n+-") is not [(>= '0' and <= '9') or '.' or '\u2212' or 'N' or 'n' or 'I' or 'i', ..] && !HasBrackets(cell))
        {
            return 0;
        }

        int length = 0, numbers = 0, words = 0;
        foreach (ReadOnlySpan<char> entry in new VectorText(cell))
        {
            if (length++ < Checked && !NumberText.IsMissing(entry))
            {
                _ = NumberText.IsNumber(entry, out _) || NumberText.IsNotFinite(entry) ? numbers++ : words++;
            }

            if (words > Checked / 4)
            {
                return 0;
            }
        }

        return numbers > (HasBrackets(cell) ? words : 4 * words) ? length : 0;
    }

    public readonly VectorText GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_isDone)
        {
            return false;
        }

        int end = _separator.Length == 0 ? _rest.IndexOfAny(Spaces) : _separator.Length == 1 ? _rest.IndexOf(_separator[0]) : _rest.IndexOf(_separator);
        _isDone = end < 0;
        Current = _isDone ? _rest : _rest[..end];
        _rest = _isDone ? [] : _rest[(end + 1)..].TrimStart();
        return true;
    }
}
