using System.Globalization;
using SignFull.Core.Common;

namespace SignFull.Core.Records.Numbers;

/// <summary>The decimal mark of a named culture.</summary>
internal static class Cultures
{
    // Where the runtime has no culture data (no ICU), the commonest cultures are still known.
    private const string WithComma = " bg ca cs da de el es et fi fr hr hu id is it lt lv nb nl nn no pl pt ro ru sk sl sr sv tr uk vi en-za ";
    private const string WithPoint = " en he hi ja ko ms th zh de-ch de-li it-ch es-mx es-us es-pr es-pe es-gt es-hn es-ni es-pa es-sv es-do ";

    public static DecimalMark MarkOf(string name) =>
        name.Length == 0 || name.Equals("Invariant", StringComparison.OrdinalIgnoreCase) ? DecimalMark.Point
        : FromRuntime(name) ?? FromList(name) ?? FromList(name.Split('-', '_')[0])
        ?? throw new SignFullException(ErrorId.UnknownCulture, Fault.Argument, $"The culture '{name}' is not known here. Use -Culture en-US for 1,234.5 and -Culture de-DE for 1.234,5.") { Target = name };

    private static DecimalMark? FromRuntime(string name)
    {
        try
        {
            // Without culture data a name may be accepted and still stand for the invariant culture.
            return CultureInfo.GetCultureInfo("de-DE").NumberFormat.NumberDecimalSeparator != "," ? null
                : CultureInfo.GetCultureInfo(name, predefinedOnly: true).NumberFormat.NumberDecimalSeparator == "," ? DecimalMark.Comma
                : DecimalMark.Point;
        }
        catch (CultureNotFoundException)
        {
            return null;
        }
    }

    private static DecimalMark? FromList(string name) =>
        WithComma.Contains($" {name} ", StringComparison.OrdinalIgnoreCase) ? DecimalMark.Comma
        : WithPoint.Contains($" {name} ", StringComparison.OrdinalIgnoreCase) ? DecimalMark.Point
        : null;
}
