using System.Collections;
using System.IO.Hashing;
using System.Numerics;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning.Files;

/// <summary>
/// A UTF-8 CSV file that appears whole or not at all. Like Export-Csv it quotes every cell: Sep's writer quotes only where it must,
/// and Import-Csv would then trim a leading space or take a leading # for a comment.
/// </summary>
internal sealed class ResultFile(string path) : IDisposable
{
    private const int BufferCharacters = 1 << 15;

    private static readonly JsonSerializerOptions Json = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        MaxDepth = 2 * InputLimits.Depth,
        Converters = { new WholeNumberConverter() },
    };

    private readonly AtomicFile _file = new(path);
    private readonly XxHash3 _hash = new();
    private readonly StringBuilder _text = new();

    /// <summary>The text of a cell. The arrays and objects of a JSON row stay JSON.</summary>
    public static string TextOf(object? value) => value is ICollection ? JsonSerializer.Serialize(value, Json) : InvariantText.Of(value);

    public void WriteLine(string[] cells)
    {
        for (int i = 0; i < cells.Length; i++)
        {
            _text.Append('"').Append(cells[i].Replace("\"", "\"\"", StringComparison.Ordinal)).Append(i < cells.Length - 1 ? "\"," : "\"\n");
        }

        if (_text.Length >= BufferCharacters)
        {
            Flush();
        }
    }

    /// <returns>The XXH3 of the file.</returns>
    public ulong Commit()
    {
        Flush();
        _file.Commit();
        return _hash.GetCurrentHashAsUInt64();
    }

    public void Dispose() => _file.Dispose();

    private void Flush()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(_text.ToString());
        _hash.Append(bytes);
        _file.Append(stream => stream.Write(bytes));
        _text.Clear();
    }

    private sealed class WholeNumberConverter : JsonConverter<BigInteger>
    {
        public override BigInteger Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, BigInteger value, JsonSerializerOptions options) => writer.WriteRawValue(InvariantText.Of(value));
    }
}
