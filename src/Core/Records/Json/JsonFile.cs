using System.Collections;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;
using static System.FormattableString;

namespace SignFull.Core.Records.Json;

/// <summary>JSON Lines, where a bad line costs one row; or an array or run of values over many lines, read as a stream.</summary>
internal sealed class JsonFile(TextWindow window)
{
    private readonly ObjectCollector _rows = new(window.Path);
    private readonly JsonValues _reader = new(window.Path);
    private readonly List<string> _names = [];
    private readonly List<object?> _values = [];
    private JsonReaderState _state = new(JsonValues.Options);
    private byte[] _bytes = [];

    /// <summary>Whether a text starts as JSON rows do, and not as "[Id],[Name]" or "[12:00] started" does.</summary>
    public static bool StartsAsJson(ReadOnlySpan<char> text)
    {
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text[..Math.Min(text.Length, 1000)].ToArray()), isFinalBlock: false, new(JsonValues.Options));
        try
        {
            while (reader.Read() && (reader.CurrentDepth > 0 || reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray)))
            {
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    return true;
                }
            }

            return reader.CurrentDepth > 0 || text[(int)reader.BytesConsumed..].TrimStart(" \t") is [] or ['\r' or '\n', ..];
        }
        catch (JsonException)
        {
            return false;
        }
    }

    public IEnumerable<Func<CellTable>> Tables(bool isNamedAsLines)
    {
        while (window.Text.TrimStart() is ['/', '/', ..] && window.FindLine(0, out _, out int next))
        {
            window.Advance(next, 1);
        }

        bool isArray = window.Text.TrimStart() is ['[', ..], isLines = isNamedAsLines || HasValueToALine(isArray), isFirst = true;
        for (bool more = true; more;)
        {
            more = isLines ? ReadLine() : ReadValues(isArray);
            if (_rows.IsFull || (!more && _rows.Count > 0))
            {
                CellTable table = _rows.Take();
                bool isWholeFile = isFirst && !more && !isArray && !isNamedAsLines;
                isFirst = false;
                foreach (CellTable part in isWholeFile && WrappedRows(table) is { } rows ? Unwrap(rows) : [table])
                {
                    yield return () => part;
                }
            }
        }
    }

    /// <summary>The rows of a file that is one object around one list of objects, as web services give: { "data": [ ... ] }.</summary>
    private static object?[]? WrappedRows(CellTable table) =>
        table.Count == 1 && Enumerable.Range(0, table.Columns.Count).Select(column => table.Value(0, column) as object?[])
            .Where(items => items is [_, ..] && Array.TrueForAll(items, item => item is IDictionary)).ToArray() is [var rows] && table.Columns.IndexOf("id") < 0 ? rows : null;

    private static IEnumerable<CellTable> Unwrap(object?[] items)
    {
        var rows = new ObjectCollector(null);
        for (int i = 0; i < items.Length; i++)
        {
            var item = (IDictionary)items[i]!;
            rows.Add([.. item.Keys.Cast<string>()], [.. item.Values.Cast<object?>()], null);
            if (rows.IsFull || i == items.Length - 1)
            {
                yield return rows.Take();
            }
        }
    }

    /// <summary>A line that is a whole object, or a whole array of numbers, starts JSON Lines.</summary>
    private bool HasValueToALine(bool isArray)
    {
        ReadOnlySpan<char> text = window.Text.TrimStart();
        if (isArray && text[1..].TrimStart() is not [(>= '0' and <= '9') or '-', ..])
        {
            return false;
        }

        window.FindLine(window.Text.Length - text.Length, out ReadOnlySpan<char> line, out int next);
        return line.TrimEnd() is [.., '}' or ']'] || (!isArray && window.Text[next..] is ['{', ..]);
    }

    private bool ReadLine()
    {
        if (!window.FindLine(0, out ReadOnlySpan<char> line, out int next))
        {
            return false;
        }

        if (TryAddLine(line) is { } problem)
        {
            // Python writes NaN and Infinity bare. In quotes they are JSON, and count as missing numbers.
            string text = line.ToString();
            string quoted = Regex.Replace(text, @"""(?>[^""\\]+|\\.)*""?|-?Infinity|NaN", match => match.Value[0] == '"' ? match.Value : $"\"{match.Value}\"");
            if (quoted.Length == text.Length || TryAddLine(quoted) is not null)
            {
                _rows.AddUnread(text, ErrorId.InvalidJson, Invariant($"It is not valid JSON near position {problem.BytePositionInLine + 1}. Mend or remove the line."), window.Line);
            }
        }

        window.Advance(next, 1);
        return true;
    }

    private JsonException? TryAddLine(ReadOnlySpan<char> line)
    {
        var reader = new Utf8JsonReader(ToUtf8(line), JsonValues.Options with { AllowMultipleValues = false });
        try
        {
            if (!line.IsWhiteSpace() && reader.Read() && TryReadRow(ref reader) && !reader.Read())
            {
                AddRow(reader.TokenType, window.Line);
            }

            return null;
        }
        catch (JsonException e)
        {
            return e;
        }
    }

    /// <summary>Reads the values that are wholly in the window, or as many as fill a table.</summary>
    private bool ReadValues(bool isArray)
    {
        ReadOnlySpan<byte> bytes = ToUtf8(window.Text);
        var reader = new Utf8JsonReader(bytes, window.AtEnd, _state);
        int used = 0, counted = 0;
        long line = window.Line;
        try
        {
            while (!_rows.IsFull && reader.Read())
            {
                if (!isArray || reader.CurrentDepth > 0)
                {
                    int start = (int)reader.TokenStartIndex;
                    if (!TryReadRow(ref reader))
                    {
                        break;
                    }

                    line += bytes[counted..start].Count((byte)'\n');
                    counted = start;
                    AddRow(reader.TokenType, line);
                }

                (used, _state) = ((int)reader.BytesConsumed, reader.CurrentState);
            }
        }
        catch (JsonException e)
        {
            throw new SignFullException(ErrorId.InvalidJson, Fault.Data,
                Invariant($"'{window.Path}' is not valid JSON, or is cut short, at line {e.LineNumber + 1}, position {e.BytePositionInLine + 1}. Mend it there."), e)
            { Target = window.Path };
        }

        window.Advance(Encoding.UTF8.GetCharCount(bytes[..used]), bytes[..used].Count((byte)'\n'));
        if (_rows.IsFull || window.AtEnd)
        {
            return _rows.IsFull;
        }

        window.Extend(window.Text.Length <= InputLimits.RowLength ? window.Text.Length : throw window.RowTooLong(0));
        return true;
    }

    private bool TryReadRow(ref Utf8JsonReader reader)
    {
        _names.Clear();
        _values.Clear();
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            return _reader.TryReadMembers(ref reader, _names, _values);
        }

        bool isWhole = _reader.TryRead(ref reader, out object? value);
        _values.Add(value);
        return isWhole;
    }

    private void AddRow(JsonTokenType last, long line)
    {
        if (last == JsonTokenType.EndObject)
        {
            _rows.Add(CollectionsMarshal.AsSpan(_names), CollectionsMarshal.AsSpan(_values), null, line);
        }
        else if (last != JsonTokenType.Null)
        {
            _rows.AddValue(_values[0], null, line);
        }
    }

    private ReadOnlySpan<byte> ToUtf8(ReadOnlySpan<char> text)
    {
        int length = Encoding.UTF8.GetByteCount(text);
        _bytes = _bytes.Length >= length ? _bytes : new byte[length + (length / 4)];
        return _bytes.AsSpan(0, Encoding.UTF8.GetBytes(text, _bytes));
    }
}
