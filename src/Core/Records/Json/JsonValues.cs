using System.Collections.Specialized;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SignFull.Core.Records.Cells;

namespace SignFull.Core.Records.Json;

/// <summary>Reads JSON values as .NET values: strings, long, double, bool, double[], object[] and ordered dictionaries.</summary>
/// <remarks>Each method starts on a value's first token, and returns false if the text runs out before the value does.</remarks>
internal sealed class JsonValues(string file)
{
    private const int LongestWholeNumber = 100;

    private readonly List<double> _numbers = [];

    public static JsonReaderOptions Options => new()
    {
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
        CommentHandling = JsonCommentHandling.Skip,

        // Past our own limit, which has the better message.
        MaxDepth = InputLimits.Depth + 2,
    };

    /// <summary>
    /// Python writes NaN and Infinity bare. In quotes they are JSON, and count as missing
    /// numbers.
    /// </summary>
    /// <returns>Null if there are none.</returns>
    public static string? QuoteNotFinite(string text)
    {
        if (!text.Contains("NaN", StringComparison.Ordinal) && !text.Contains("Infinity", StringComparison.Ordinal))
        {
            return null;
        }

        const string StringOrWord = @"""(?>[^""\\]+|\\.)*""?|/\*(?s:.*?)(?:\*/|\z)|//.*|-?Infinity|NaN";
        string quoted = Regex.Replace(text, StringOrWord,
            match => match.Value[0] is '"' or '/' ? match.Value : $"\"{match.Value}\"");
        return quoted.Length > text.Length ? quoted : null;
    }

    public static void CheckDepth(int depth, string file)
    {
        if (depth > InputLimits.Depth)
        {
            string tooDeep = FormattableString.Invariant($"nested more than {InputLimits.Depth} deep");
            throw InputLimits.Exceeded($"The JSON in '{file}' is {tooDeep}, the limit. Flatten its rows.", file);
        }
    }

    /// <param name="names">
    /// May hold those of an earlier object, whose strings are used again. As many as
    /// there are values are this object's.
    /// </param>
    public bool TryReadMembers(ref Utf8JsonReader reader, List<string> names, List<object?> values)
    {
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.EndObject)
            {
                return true;
            }

            int at = values.Count < InputLimits.Columns
                ? values.Count
                : throw InputLimits.TooManyColumns(file);
            if (at == names.Count)
            {
                names.Add(ReadString(ref reader));
            }
            else if (reader.ValueIsEscaped || !Ascii.Equals(reader.ValueSpan, names[at]))
            {
                names[at] = ReadString(ref reader);
            }

            if (!reader.Read() || !TryRead(ref reader, out object? value))
            {
                return false;
            }

            values.Add(value);
        }

        return false;
    }

    public bool TryRead(ref Utf8JsonReader reader, out object? value)
    {
        CheckDepth(reader.CurrentDepth, file);
        value = reader.TokenType switch
        {
            JsonTokenType.String => ReadString(ref reader),
            JsonTokenType.Number => ReadNumber(ref reader),
            JsonTokenType.True => true,
            JsonTokenType.False => false,
            JsonTokenType.StartArray => ReadArray(ref reader),
            JsonTokenType.StartObject => ReadObject(ref reader),
            _ => null,
        };
        return value is not null || reader.TokenType == JsonTokenType.Null;
    }

    public static string ReadString(ref Utf8JsonReader reader)
    {
        try
        {
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            // The reader refuses half a surrogate pair, which text that was cut short has. JSON's escapes are all a pattern's too.
            return Regex.Unescape(Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }

    /// <summary>Whole numbers keep every digit, since they may be ids.</summary>
    private static object ReadNumber(ref Utf8JsonReader reader)
    {
        if (reader.TryGetInt64(out long whole))
        {
            return whole;
        }

        return reader.ValueSpan.Length > LongestWholeNumber || reader.ValueSpan.IndexOfAny(".eE"u8) >= 0
            ? reader.GetDouble()
            : (object)BigInteger.Parse(Encoding.UTF8.GetString(reader.ValueSpan), CultureInfo.InvariantCulture);
    }

    private object? ReadArray(ref Utf8JsonReader reader)
    {
        // An embedding is not boxed number by number.
        Utf8JsonReader start = reader;
        _numbers.Clear();
        while (reader.Read() && reader.TokenType == JsonTokenType.Number)
        {
            _numbers.Add(reader.GetDouble());
        }

        if (reader.TokenType == JsonTokenType.EndArray && _numbers.Count > 0 && _numbers.TrueForAll(number => Math.Abs(number) < 1L << 53))
        {
            return _numbers.ToArray();
        }

        reader = start;
        var items = new List<object?>();
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.EndArray)
            {
                return items.ToArray();
            }

            if (!TryRead(ref reader, out object? item))
            {
                break;
            }

            items.Add(item);
        }

        return null;
    }

    private OrderedDictionary? ReadObject(ref Utf8JsonReader reader)
    {
        List<string> names = [];
        List<object?> values = [];
        return TryReadMembers(ref reader, names, values) ? NestedObject.Of(names, values) : null;
    }
}
