using System.Buffers;
using System.Text.Json;

namespace SignFull.Core.Output;

/// <summary>An object a line, in UTF-8.</summary>
internal sealed class JsonLinesWriter : ITableWriter
{
    private readonly Stream _stream;
    private readonly IReadOnlyList<string> _names;
    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly Utf8JsonWriter _json;

    public JsonLinesWriter(Stream stream, TablePlan plan)
    {
        (_stream, _names) = (stream, plan.Columns);
        _json = new Utf8JsonWriter(_line, CellJson.Options);
    }

    public void Write(ReadOnlySpan<object?> cells)
    {
        _json.WriteStartObject();
        for (int column = 0; column < cells.Length; column++)
        {
            _json.WritePropertyName(_names[column]);
            CellJson.Write(_json, cells[column]);
        }

        _json.WriteEndObject();
        _json.Flush();
        _json.Reset();
        _line.Write("\n"u8);
        _stream.Write(_line.WrittenSpan);
        _line.ResetWrittenCount();
    }

    public void Finish()
    {
    }

    public void Dispose() => _json.Dispose();
}
