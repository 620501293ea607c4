using System.Collections;
using System.Globalization;

namespace SignFull.Core.Records;

/// <summary>The text of a value, the same in every culture. Saved sketches depend on it.</summary>
internal static class InvariantText
{
    public static string Of(object? value) => value switch
    {
        string text => text,
        null or DBNull => "",
        DateTime time => time.TimeOfDay == TimeSpan.Zero ? Format(time, "yyyy-MM-dd") : Format(time, "yyyy-MM-ddTHH:mm:ss.FFFFFFF"),
        DateTimeOffset time => Format(time, "yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz"),
        DateOnly date => Format(date, "yyyy-MM-dd"),
        TimeOnly time => Format(time, "HH:mm:ss.FFFFFFF"),
        IFormattable other => Format(other, null),
        IDictionary map => Join(map.Values),
        IEnumerable items => Join(items),
        _ => value.ToString() ?? "",
    };

    private static string Format(IFormattable value, string? format) => value.ToString(format, CultureInfo.InvariantCulture);

    private static string Join(IEnumerable items) => string.Join(' ', items.Cast<object?>().Select(Of));
}
