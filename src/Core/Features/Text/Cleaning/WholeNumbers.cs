using System.Buffers;
using System.Text;

namespace SignFull.Core.Features.Text.Cleaning;

/// <summary>
/// Respells numbers so that their signs, decimal points and separators survive folding, which drops
/// punctuation and closes up digits. They become marks that folding takes for letters.
/// </summary>
internal static class WholeNumbers
{
    public const char Point = '>';
    public const char Minus = '<';

    /// <summary>A word of its own, between two numbers that are not one.</summary>
    public const char Gap = '=';

    // Each dot of 10.1.11.5 gets its own mark, or it would have the very 3-grams of 10.11.1.5.
    private const string Dots = "><=";
    private const string Separators = " .,-/:'\u2013\u00A0";
    private const string Currencies = "$€£¥";
    private const int MaxGroups = 12;
    private const int PhoneDigits = 7;

    private static readonly SearchValues<char> NumberLetters = SearchValues.Create("0123456789.,'");

    /// <summary>The text itself, where there is nothing to respell.</summary>
    public static ReadOnlySpan<char> Respell(ReadOnlySpan<char> text)
    {
        if (CountDigits(text) is var count && (count == 0 || count == text.Length))
        {
            return text;
        }

        var output = new StringBuilder(text.Length + 8);
        if (TryUnwrapAmount(text, out ReadOnlySpan<char> digits, out bool isNegative, out char currency))
        {
            output.Append(isNegative ? $"{Minus}" : "");
            AppendRun(digits, output, isAlone: true);
            return output.Append(' ').Append(currency).ToString().TrimEnd();
        }

        for (ReadOnlySpan<char> rest = text; !rest.IsEmpty;)
        {
            int start = rest.IndexOfAnyInRange('0', '9');
            output.Append(start < 0 ? rest : rest[..start]);
            if (start < 0)
            {
                break;
            }

            MarkSign(output);
            rest = rest[start..];
            rest = rest[AppendRun(rest, output, isAlone: false)..];
            rest = rest is [' ', .. var after] && Units.StartsWithOne(after) ? after : rest;
        }

        return output.ToString();
    }

    /// <summary>Every cell comes here, and most are too short for the library's searches to pay.</summary>
    public static int CountDigits(ReadOnlySpan<char> text)
    {
        int count = 0;
        foreach (char letter in text)
        {
            count += (uint)(letter - '0') < 10 ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether the cell is one number, such as -$45.00, (84.10) or 310.75-.</summary>
    private static bool TryUnwrapAmount(
        ReadOnlySpan<char> cell, out ReadOnlySpan<char> digits, out bool isNegative, out char currency)
    {
        cell = cell.Trim();
        digits = cell.Trim(" +-\u2212()" + Currencies);
        int symbol = cell.IndexOfAny(Currencies);
        currency = symbol < 0 ? ' ' : cell[symbol];
        isNegative = false;
        if (digits.IsEmpty || !char.IsAsciiDigit(digits[0]) || !char.IsAsciiDigit(digits[^1]))
        {
            return false;
        }

        int at = cell.IndexOf(digits, StringComparison.Ordinal);
        bool hasMinus = cell[..at].ContainsAny('-', '\u2212') || cell[(at + digits.Length)..].Contains('-');
        bool isYear = digits is ['1' or '2', _, _, _] && !digits.ContainsAnyExceptInRange('0', '9');
        isNegative = hasMinus || (cell is ['(', .., ')'] && !isYear);
        return !digits.ContainsAnyExcept(NumberLetters)
            && Split(digits, stackalloc Range[MaxGroups]).End == digits.Length;
    }

    // A hyphen is a sign only at the start of a word.
    private static void MarkSign(StringBuilder output)
    {
        int at = output.Length - (output.Length > 0 && Currencies.Contains(output[^1]) ? 2 : 1);
        if (at >= 0 && output[at] is '-' or '\u2212' && (at == 0 || output[at - 1] is ' ' or '(' or '='))
        {
            output.Remove(at, 1).Append(Minus);
        }
    }

    /// <summary>Finds the groups of digits at the start of a text that single separators join.</summary>
    private static (int Count, int End) Split(ReadOnlySpan<char> text, Span<Range> groups)
    {
        int count = 0, at = 0;
        while (true)
        {
            int length = text[at..].IndexOfAnyExceptInRange('0', '9') is >= 0 and int found ? found : text.Length - at;
            groups[count++] = at..(at + length);
            at += length;
            bool goesOn = at + 1 < text.Length && Separators.Contains(text[at]) && char.IsAsciiDigit(text[at + 1]);
            if (!goesOn || count == groups.Length)
            {
                return (count, at);
            }

            at++;
        }
    }

    /// <returns>How much of the text the run took.</returns>
    private static int AppendRun(ReadOnlySpan<char> text, StringBuilder output, bool isAlone)
    {
        Span<Range> groups = stackalloc Range[MaxGroups];
        (int count, int end) = Split(text, groups);
        groups = groups[..count];
        if (IsDate(text, groups))
        {
            foreach (Range group in groups)
            {
                output.Append('0', text[group].Length == 1 ? 1 : 0).Append(text[group]).Append('-');
            }

            output.Length--;
        }
        else if (IsPhoneNumber(text[..end], groups))
        {
            output.Append(text[..end]);
        }
        else
        {
            for (int taken; !groups.IsEmpty; groups = groups[taken..])
            {
                taken = AppendNumber(text, groups, output, isAlone);
                output.Append(taken < groups.Length ? $" {Gap} " : "");
            }
        }

        // Folding would close up "1, 23" and "1 - 23" too.
        ReadOnlySpan<char> next = text[end..].TrimStart(" ,;-/");
        bool isBeforeAnother = !next.IsEmpty && char.IsAsciiDigit(next[0]) && text[end..].StartsWith(',');
        output.Append(isBeforeAnother ? $" {Gap}" : "");
        return end;
    }

    private static bool IsDate(ReadOnlySpan<char> text, ReadOnlySpan<Range> groups) =>
        groups is [var first, var second, var third]
        && (text[first].Length, text[second].Length, text[third].Length) is (4, <= 2, <= 2) or ( <= 2, <= 2, 4)
        && text[first.End] == text[second.End] && text[first.End] is '-' or '/' or '.';

    // People break a phone number where they like, so its breaks must not count.
    private static bool IsPhoneNumber(ReadOnlySpan<char> run, ReadOnlySpan<Range> groups)
    {
        int longest = 0;
        foreach (Range group in groups)
        {
            longest = Math.Max(longest, run[group].Length);
        }

        int dots = run.Count('.');
        bool isDotted = dots > 0 && (dots < groups.Length - 1 || dots == 1 || (dots == 3 && longest <= 3));
        bool hasThousands = dots == groups.Length - 1 && longest == 3;
        return run.Length - groups.Length + 1 >= PhoneDigits && !isDotted && !hasThousands && !run.ContainsAny(",:'");
    }

    /// <returns>How many groups the first number took.</returns>
    private static int AppendNumber(
        ReadOnlySpan<char> text, ReadOnlySpan<Range> groups, StringBuilder output, bool isAlone)
    {
        int whole = CountWholeGroups(text, groups), taken = whole;
        foreach (Range group in groups[..whole])
        {
            output.Append(text[group]);
        }

        char mark = whole < groups.Length ? text[groups[whole - 1].End] : ' ';
        while (mark is '.' or ',' && taken < groups.Length && text[groups[taken - 1].End] == mark)
        {
            taken++;
        }

        for (int part = whole; part < taken; part++)
        {
            // 12.50 is 12.5 in a cell of its own, but in "version 2.10" the zero counts.
            ReadOnlySpan<char> digits = text[groups[part]];
            bool dropsZeros = taken == whole + 1 && (isAlone || !digits.ContainsAnyExcept('0'));
            digits = dropsZeros ? digits.TrimEnd('0') : digits;
            if (!digits.IsEmpty)
            {
                output.Append(Dots[(part - whole) % Dots.Length]).Append(digits);
            }
        }

        return taken;
    }

    /// <summary>The groups before the decimal mark: one, or as many as thousands separators join.</summary>
    private static int CountWholeGroups(ReadOnlySpan<char> text, ReadOnlySpan<Range> groups)
    {
        if (groups.Length == 1 || text[groups[0]] is { Length: > 3 } or ['0', ..])
        {
            return 1;
        }

        char separator = text[groups[0].End];
        int count = 1;
        while (count < groups.Length && text[groups[count - 1].End] == separator && text[groups[count]].Length == 3)
        {
            count++;
        }

        char after = count < groups.Length ? text[groups[count - 1].End] : ' ';
        bool isThousands = separator is ',' or '\'' or '\u00A0' || (separator == '.' && (count > 2 || after == ','));
        return isThousands && after != separator ? count : 1;
    }
}
