using System.Buffers;
using System.Globalization;

namespace SignFull.Core.Matching.Columns;

/// <summary>A date in any usual spelling. A mistyped one, such as month 71, keeps its digits.</summary>
/// <param name="Second">Of the day; -1 where no time is given.</param>
/// <param name="MayBeSwapped">Whether the spelling leaves open which number is the month.</param>
internal readonly record struct ParsedDate(int Year, int Month, int Day, int Second, bool MayBeSwapped)
{
    private const int MaxLength = 48;

    private static readonly SearchValues<char> ClockLetters = SearchValues.Create("0123456789:");

    // English, German and French, by their first letters.
    private static readonly string[][] Months =
    [
        ["jan"], ["feb", "fév", "fev"], ["mar", "mär", "mrz"], ["apr", "avr"], ["may", "mai"], ["jun", "juin"],
        ["jul", "juil"], ["aug", "aoû", "aou"], ["sep"], ["oct", "okt"], ["nov"], ["dec", "dez", "déc"],
    ];

    public bool IsValid => Month is >= 1 and <= 12 && Day is >= 1 and <= 31;

    /// <summary>Days since the year 0, to within a few.</summary>
    public int Days => (int)((Year * 365.25) + (Month * 30.44)) + Day;

    public ParsedDate Swapped => this with { Month = Day, Day = Month };

    /// <param name="isDayFirst">How to read 03/04/2020.</param>
    public static ParsedDate? Read(ReadOnlySpan<char> text, bool isDayFirst)
    {
        if (text.Length > MaxLength)
        {
            return null;
        }

        text = text.Trim();
        int colon = text.IndexOf(':'), second = -1;
        if (colon > 0)
        {
            int start = text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
            second = ReadTime(text[start..]);
            text = text[..start].TrimEnd(" T,");
        }

        Span<(int Value, int Digits)> numbers = stackalloc (int, int)[4];
        int count = Split(text, numbers, out int month);
        return (month, numbers[..count].ToArray()) switch
        {
            ( > 0, [(var year, 4), (var day, <= 2)]) => new(year, month, day, second, false),
            ( > 0, [(var day, <= 2), (var year, 2 or 4)]) => new(WholeYear(year), month, day, second, false),
            (0, [( >= 1500_00_00 and < 2200_00_00 and var all, 8)]) =>
                new(all / 10000, all / 100 % 100, all % 100, second, false),
            (0, [(var year, 4), (var mm, <= 2), (var day, <= 2)]) => new(year, mm, day, second, false),
            (0, [(var one, <= 2), (var two, <= 2), (var year, 2 or 4)]) when !text.Contains(' ') || year > 99 =>
                InOrder(WholeYear(year), one, two, second, isDayFirst || text.Contains('.')),
            _ => null,
        };
    }

    /// <summary>
    /// Whether dates such as 25/03/2020 outnumber those such as 03/25/2020; null if there are none of either.
    /// </summary>
    public static bool? AreDayFirst(IEnumerable<string> values)
    {
        int lead = 0;
        foreach (string value in values)
        {
            int end = value.AsSpan().IndexOfAnyExceptInRange('0', '9');
            if (end is 1 or 2 && value[end] is '/' or '-' && char.IsAsciiDigit(value.ElementAtOrDefault(end + 1))
                && Read(value, false) is { MayBeSwapped: false, IsValid: true } date)
            {
                lead += int.Parse(value.AsSpan(0, end), CultureInfo.InvariantCulture) == date.Day ? 1 : -1;
            }
        }

        return lead == 0 ? null : lead > 0;
    }

    /// <summary>Eight digits, and the time if there is one.</summary>
    public string ToDigits() => Second < 0
        ? string.Create(CultureInfo.InvariantCulture, $"{Year:D4}{Month:D2}{Day:D2}")
        : string.Create(CultureInfo.InvariantCulture, $"{Year:D4}{Month:D2}{Day:D2} {Second:D5}");

    private static ParsedDate InOrder(int year, int one, int two, int second, bool isDayFirst) =>
        one > 12 || (isDayFirst && two <= 12)
            ? new(year, two, one, second, one <= 12)
            : new(year, one, two, second, two <= 12);

    private static int WholeYear(int year) => year >= 100 ? year : year + (year < 35 ? 2000 : 1900);

    // Spreadsheets add midnight to a date that has no time.
    private static int ReadTime(ReadOnlySpan<char> time)
    {
        Span<(int Value, int Digits)> parts = stackalloc (int, int)[3];
        parts.Clear();
        Split(time[..(time.IndexOfAnyExcept(ClockLetters) is >= 0 and int end ? end : time.Length)], parts, out _);
        bool isAfternoon = time.Contains("pm", StringComparison.OrdinalIgnoreCase);
        bool isOfTwelve = isAfternoon || time.Contains("am", StringComparison.OrdinalIgnoreCase);
        int hour = isOfTwelve ? (parts[0].Value % 12) + (isAfternoon ? 12 : 0) : parts[0].Value % 24;
        int second = (hour * 3600) + (parts[1].Value % 60 * 60) + (parts[2].Value % 60);
        return second == 0 ? -1 : second;
    }

    /// <param name="month">
    /// The month that is spelled out; 0 for none, and -1 if there are words that no date has.
    /// </param>
    private static int Split(ReadOnlySpan<char> text, Span<(int Value, int Digits)> numbers, out int month)
    {
        int count = 0;
        month = 0;
        for (int at = 0, end; at < text.Length && count < numbers.Length; at = Math.Max(end, at + 1))
        {
            int value = 0;
            for (end = at; end < text.Length && char.IsAsciiDigit(text[end]); end++)
            {
                value = unchecked((value * 10) + text[end] - '0');
            }

            if (end > at)
            {
                numbers[count++] = (value, end - at);
                continue;
            }

            while (end < text.Length && char.IsLetter(text[end]))
            {
                end++;
            }

            month = end == at || month < 0 || IsAside(text[at..end]) ? month : month > 0 ? -1 : MonthOf(text[at..end]);
        }

        return count;
    }

    private static bool IsAside(ReadOnlySpan<char> word) =>
        word is "st" or "nd" or "rd" or "th" or "of" or "Mon" or "Tue" or "Wed" or "Thu" or "Fri" or "Sat" or "Sun"
        || word.EndsWith("day", StringComparison.OrdinalIgnoreCase);

    private static int MonthOf(ReadOnlySpan<char> word)
    {
        for (int month = 0; month < Months.Length; month++)
        {
            foreach (string start in Months[month])
            {
                if (word.StartsWith(start, StringComparison.OrdinalIgnoreCase))
                {
                    return month + 1;
                }
            }
        }

        return -1;
    }
}
