using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace SignFull.Core.Records.Numbers;

internal enum DecimalMark
{
    /// <summary>Of a number: it has no point or comma. Of a source: none of its numbers has shown which it uses.</summary>
    None,
    Point,
    Comma,

    /// <summary>Of a number: it reads both ways, as 1.234 does. Of a source: it has no thousands separators, so either is the decimal mark.</summary>
    Either,
}

internal enum NumberProblem
{
    None,

    /// <summary>Empty, NaN, infinite, or a word such as NA.</summary>
    Missing,
    NotANumber,
    Ambiguous,

    /// <summary>A number, but only with the other decimal mark.</summary>
    OtherMark,
}

/// <summary>
/// Reads numbers as people write them, with either decimal mark, thousands separators,
/// exponents, and the signs of accounts.
/// </summary>
internal static class NumberText
{
    private const int LongestNumber = 1100;
    private const char Minus = '\u2212', Dash = '\u2013';

    /// <summary>The value is correctly rounded and finite, or else there is a problem.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static NumberProblem Read(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        if (text.Length is > 0 and <= 9)
        {
            int whole = 0, at = 0;
            for (; at < text.Length && char.IsAsciiDigit(text[at]); at++)
            {
                whole = (whole * 10) + (text[at] - '0');
            }

            if (at == text.Length)
            {
                value = whole;
                return NumberProblem.None;
            }
        }

        return mark != DecimalMark.None && TryReadPlain(text, mark == DecimalMark.Comma ? ',' : '.', out value) ? NumberProblem.None : ReadAnyForm(text.Trim(), mark, out value);
    }

    /// <summary>Reads a cell that is not text, such as a double or a null.</summary>
    public static NumberProblem Read(object? cell, out double value)
    {
        if (cell is null or string)
        {
            return Read((string?)cell, DecimalMark.Either, out value);
        }

        value = cell switch
        {
            double number => number,
            float or decimal or int or long or short or sbyte or byte or ushort or uint or ulong => ((IConvertible)cell).ToDouble(null),
            Half number => (double)number,
            System.Numerics.BigInteger number => (double)number,
            _ => default(double?),
        } is { } read ? read : double.NaN;
        return double.IsFinite(value) ? NumberProblem.None : cell is double or float or Half ? NumberProblem.Missing : NumberProblem.NotANumber;
    }

    /// <summary>Whether a text is a number with one decimal mark or the other, and which.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text, out DecimalMark mark)
    {
        mark = DecimalMark.None;
        text = Magnitude(text.Trim(), out _);
        if (text.Length > LongestNumber || text is not [(>= '0' and <= '9') or '.' or ',', ..])
        {
            return false;
        }

        int exponent = text.IndexOfAny('e', 'E');
        if (exponent >= 0)
        {
            if (Unsigned(text[(exponent + 1)..]) is var power && (power.IsEmpty || !IsDigits(power)))
            {
                return false;
            }

            text = text[..exponent];
        }

        bool point = IsWrittenWith(text, '.', exponent < 0), comma = IsWrittenWith(text, ',', exponent < 0);
        mark = point && comma ? (text.ContainsAny('.', ',') ? DecimalMark.Either : DecimalMark.None) : point ? DecimalMark.Point : DecimalMark.Comma;
        return point || comma;
    }

    /// <summary>Whether a number has a currency symbol.</summary>
    public static bool IsMoney(ReadOnlySpan<char> number)
    {
        number = number.Trim().Trim("()+-\u2212\u2013 ");
        return WithoutCurrency(number).Length < number.Length;
    }

    /// <summary>
    /// Whether a text would be a number but for a short unit or mark beside it: 12%, 12
    /// kg, USD 12, 12 CR.
    /// </summary>
    public static bool IsQuantity(ReadOnlySpan<char> text)
    {
        const int LongestUnit = 5;
        int first = text.IndexOfAnyInRange('0', '9'), last = text.LastIndexOfAnyInRange('0', '9');
        bool isCode = first > 0 && char.IsLetter(text[first - 1]);
        return first >= 0 && !isCode && text.Length - (last - first + 1) <= LongestUnit
            && IsNumber(text[first..(last + 1)], out _);
    }

    /// <summary>Whether a text is empty, or one of the ways that tools say so.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        IsOneOf(WithoutCurrency(text.Trim()), ["", "-", "NA", "N/A", "#N/A", "null", "None", "?", "\\N"]);

    public static bool IsNotFinite(ReadOnlySpan<char> text) => IsOneOf(Unsigned(text.Trim()), ["NaN", "Inf", "Infinity", "\u221E"]);

    private static bool IsOneOf(ReadOnlySpan<char> text, ReadOnlySpan<string> words)
    {
        foreach (string word in words)
        {
            if (text.Length == word.Length && text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static bool TryReadPlain(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        return text is [.., >= '0' and <= '9'] && text.Length < 40
            && FastDoubleParser.TryParseDouble(text, out int length, out value, NumberStyles.Float, mark) && length == text.Length && double.IsFinite(value);
    }

    private static NumberProblem ReadAnyForm(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        value = 0;
        if (!IsNumber(text, out DecimalMark own))
        {
            return IsMissing(text) || IsNotFinite(text) ? NumberProblem.Missing : NumberProblem.NotANumber;
        }

        if (own == DecimalMark.Either && mark == DecimalMark.None)
        {
            return NumberProblem.Ambiguous;
        }

        if (own is DecimalMark.Point or DecimalMark.Comma && mark is DecimalMark.Point or DecimalMark.Comma && own != mark)
        {
            return NumberProblem.OtherMark;
        }

        bool isComma = own != DecimalMark.Either ? own == DecimalMark.Comma : mark == DecimalMark.Either ? text.Contains(',') : mark == DecimalMark.Comma;
        text = Magnitude(text, out bool isNegative);
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        foreach (char c in text)
        {
            if (c == (isComma ? ',' : '.') || char.IsAsciiLetterOrDigit(c) || c is '-' or Minus or Dash)
            {
                plain[length++] = c == ',' ? '.' : c is Minus or Dash ? '-' : c;
            }
        }

        value = double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
        value = isNegative ? -value : value;
        return double.IsFinite(value) ? NumberProblem.None : NumberProblem.Missing;
    }

    private static ReadOnlySpan<char> Unsigned(ReadOnlySpan<char> text) =>
        text is ['-' or '+' or Minus or Dash, .. var rest] ? rest : text;

    /// <summary>
    /// Takes off one sign and one currency symbol, in either order: -12, (12), 12-,
    /// $(12), -$12, 12 €.
    /// </summary>
    private static ReadOnlySpan<char> Magnitude(ReadOnlySpan<char> text, out bool isNegative)
    {
        ReadOnlySpan<char> amount = WithoutCurrency(text);
        bool hadCurrency = amount.Length < text.Length;
        ReadOnlySpan<char> unsigned = amount switch
        {
            ['(', .. var inner, ')'] => inner.Trim(),
            ['-' or '+' or Minus or Dash, .. var rest] => rest,
            [.. var rest, '-' or Minus or Dash] => rest.TrimEnd(),
            _ => amount,
        };
        isNegative = unsigned.Length < amount.Length && amount[0] != '+';
        return hadCurrency ? unsigned : WithoutCurrency(unsigned);
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text) =>
        text.IsEmpty
            ? text
            : IsCurrency(text[0]) ? text[1..].TrimStart() : IsCurrency(text[^1]) ? text[..^1].TrimEnd() : text;

    private static bool IsCurrency(char c) =>
        c == '$' || (c > 127 && char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol);

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    private static bool IsWrittenWith(ReadOnlySpan<char> text, char mark, bool mayGroup)
    {
        int at = text.IndexOf(mark);
        ReadOnlySpan<char> whole = at < 0 ? text : text[..at], fraction = at < 0 ? [] : text[(at + 1)..];
        return whole.Length + fraction.Length > 0 && IsDigits(fraction) && (IsDigits(whole) || (mayGroup && IsGrouped(whole)));
    }

    /// <summary>1,234,567 with a comma, point, space or apostrophe; or 12,34,567 as in India.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        int first = whole.IndexOfAnyExceptInRange('0', '9');
        char separator = whole[first];
        if (first is < 1 or > 3 || whole[0] == '0' || separator is not (',' or '.' or ' ' or '\u00A0' or '\u202F' or '\'' or '\u2019'))
        {
            return false;
        }

        ReadOnlySpan<char> rest = whole[first..];
        int size = separator == ',' && first < 3 && rest.Length > 4 && rest[3] == ',' ? 2 : 3;
        while (rest.Length > 4 && rest[0] == separator && IsDigits(rest.Slice(1, size)))
        {
            rest = rest[(size + 1)..];
        }

        return rest.Length == 4 && rest[0] == separator && IsDigits(rest[1..]);
    }
}
