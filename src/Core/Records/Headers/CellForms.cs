using System.Globalization;
using System.Text;
using SignFull.Core.Records.Numbers;

namespace SignFull.Core.Records.Headers;

internal enum CellForm
{
    Empty,

    /// <summary>Stands where a value is lacking: N/A, unknown, a dash.</summary>
    Filler,

    /// <summary>Text with no digit.</summary>
    Word,

    /// <summary>
    /// Starts with a letter and has a digit, as AB-1234 does; but so does the name
    /// Address1.
    /// </summary>
    Code,

    /// <summary>
    /// Starts with a digit and has a letter: 12 High St, 5 kg, or the name 2024 sales.
    /// </summary>
    Counted,
    Number,
    Date,

    /// <summary>
    /// What nobody names a column: a phone number, an e-mail address, a link, a GUID, a
    /// vector.
    /// </summary>
    Value,
}

/// <summary>What a cell looks like.</summary>
internal static class CellForms
{
    private const int LongestJudged = 80;

    private const string Months = " jan feb mar apr may jun jul aug sep sept oct nov dec january february march april"
        + " june july august september october november december ";

    public static CellForm Of(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || IsFiller(cell))
        {
            return cell.IsEmpty ? CellForm.Empty : CellForm.Filler;
        }

        if (NumberText.IsNumber(cell.TrimEnd('%'), out _))
        {
            return CellForm.Number;
        }

        bool isVector = cell is ['[', .., ']'] && VectorText.Length(cell) > 1;
        if (isVector || IsContact(cell) || Guid.TryParse(cell, out _))
        {
            return CellForm.Value;
        }

        string mask = MaskOf(cell);
        int digit = mask.IndexOf('9'), letter = mask.AsSpan().IndexOfAny('A', 'a');
        return digit < 0 ? CellForm.Word
            : IsDate(cell[..mask.Length], mask) ? CellForm.Date
            : letter < 0 ? CellForm.Value
            : letter < digit ? CellForm.Code
            : CellForm.Counted;
    }

    /// <summary>
    /// The start of a cell with 9 for each digit, A for each capital and a for each other
    /// letter.
    /// </summary>
    public static string MaskOf(ReadOnlySpan<char> cell)
    {
        Span<char> mask = stackalloc char[Math.Min(cell.Length, LongestJudged)];
        for (int i = 0; i < mask.Length; i++)
        {
            char c = cell[i];
            mask[i] = char.IsAsciiDigit(c) ? '9' : char.IsUpper(c) ? 'A' : char.IsLetter(c) ? 'a' : c;
        }

        return new(mask);
    }

    /// <summary>A mask with each run made one: Aa Aa for any first and last name.</summary>
    public static string OutlineOf(ReadOnlySpan<char> cell)
    {
        var outline = new StringBuilder();
        foreach (char c in MaskOf(cell))
        {
            if (outline.Length == 0 || outline[^1] != c)
            {
                outline.Append(c);
            }
        }

        return outline.ToString();
    }

    public static int? WholeNumber(ReadOnlySpan<char> cell) =>
        int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    public static bool IsYear(ReadOnlySpan<char> cell) =>
        cell.Length == 4 && WholeNumber(cell) is >= 1800 and <= 2100;

    private static bool IsFiller(ReadOnlySpan<char> cell) =>
        NumberText.IsMissing(cell) || NumberText.IsNotFinite(cell)
            || !cell.ContainsAnyExcept("-\u2013\u2014.")
        || IsAmong(cell, " unknown missing nil tbc tbd n.a. n/k ");

    private static bool IsContact(ReadOnlySpan<char> cell) =>
        (cell.IndexOf('@') is > 0 and int at && cell[at..].Contains('.') && cell[at - 1] != ' ' && cell[at + 1] != ' ')
        || cell.StartsWith("http://") || cell.StartsWith("https://") || cell.StartsWith("www.");

    /// <summary>
    /// 1/2/24, 2024-02, 13:05, 2024-02-01T13:05 or 1 Feb 2024. It need not be a day that
    /// exists.
    /// </summary>
    private static bool IsDate(ReadOnlySpan<char> cell, string mask)
    {
        string outline = OutlineOf(cell);
        bool isInFigures = outline.StartsWith("9/9/9", StringComparison.Ordinal)
            || outline.StartsWith("9-9-9", StringComparison.Ordinal)
            || outline.StartsWith("9:9", StringComparison.Ordinal) || outline is "9.9.9"
            || outline.StartsWith("9.9.9 ", StringComparison.Ordinal);
        if (isInFigures || mask is "9999-99" or "99/9999")
        {
            // A phone number has three digits together somewhere.
            return !mask.StartsWith("999-", StringComparison.Ordinal)
                && !mask.Contains("-999-", StringComparison.Ordinal);
        }

        int first = mask.AsSpan().IndexOfAny('A', 'a');
        int length = first < 0
            ? 0
            : mask.AsSpan(first).IndexOfAnyExcept('A', 'a') is >= 0 and int end ? end : mask.Length - first;
        return length > 0 && IsAmong(cell.Slice(first, length), Months)
            && !mask.AsSpan(first + length).ContainsAny('A', 'a');
    }

    private static bool IsAmong(ReadOnlySpan<char> word, string words) =>
        word.Length < 12 && !word.Contains(' ')
            && words.Contains($" {word} ", StringComparison.OrdinalIgnoreCase);
}
