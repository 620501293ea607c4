using System.Buffers;
using System.Collections;
using System.Numerics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using SignFull.Core.Records;

namespace SignFull.Core.Output;

/// <summary>The value of a cell as JSON, which is also the text of a list or an object in a flat file.</summary>
internal static class CellJson
{
    public static JsonWriterOptions Options =>
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static string TextOf(object? value)
    {
        if (value is not ICollection)
        {
            return InvariantText.Of(value);
        }

        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, Options))
        {
            Write(json, value);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    /// <summary>What JSON has no form for, such as a date or NaN, is a string.</summary>
    public static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null or DBNull:
                json.WriteNullValue();
                break;
            case bool truth:
                json.WriteBooleanValue(truth);
                break;
            case double real when double.IsFinite(real):
            case float single when float.IsFinite(single):
            case long or int or short or sbyte or ulong or uint or ushort or byte or decimal or BigInteger:
                json.WriteRawValue(InvariantText.Of(value), skipInputValidation: true);
                break;
            case IDictionary map:
                json.WriteStartObject();
                foreach (DictionaryEntry member in map)
                {
                    json.WritePropertyName(InvariantText.Of(member.Key));
                    Write(json, member.Value);
                }

                json.WriteEndObject();
                break;
            case ICollection items:
                json.WriteStartArray();
                foreach (object? item in items)
                {
                    Write(json, item);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteStringValue(InvariantText.Of(value));
                break;
        }
    }
}
