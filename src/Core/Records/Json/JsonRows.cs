using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;
using static System.FormattableString;

namespace SignFull.Core.Records.Json;

/// <summary>
/// Gathers the rows of a JSON file into tables: from its lines, where a bad one costs one
/// row, or from a stream of values.
/// </summary>
/// <param name="listPath">
/// The list that holds the rows; null for the outermost values, or the items of outermost
/// lists.
/// </param>
internal sealed class JsonRows(TextWindow window, string? listPath)
{
    private readonly ObjectCollector _rows = new(window.Path);
    private readonly JsonValues _reader = new(window.Path);
    private readonly JsonStream _stream = new(window);
    private readonly JsonPlace _place = new(window.Path);
    private readonly List<string> _names = [];
    private readonly List<object?> _values = [];
    private byte[] _line = [];

    // The depth of the items of the list of rows, while the stream is in it.
    private int _rowDepth = -1;

    /// <summary>Values that are null, and so no rows.</summary>
    public PlaceList Nulls { get; } = new("line");

    public bool HasFoundList { get; private set; }

    public IEnumerable<CellTable> Tables(bool isLines)
    {
        for (bool more = true; more;)
        {
            more = isLines ? ReadLine() : _stream.Run(ReadValues);
            if (_rows.IsFull || (!more && _rows.Count > 0))
            {
                yield return _rows.Take();
            }
        }
    }

    private bool ReadLine()
    {
        if (!window.FindLine(0, out ReadOnlySpan<char> line, out int next))
        {
            return false;
        }

        if (!line.IsWhiteSpace() && TryAddLine(line) is { } problem)
        {
            string text = line.ToString();
            if (JsonValues.QuoteNotFinite(text) is not { } mended || TryAddLine(mended) is not null)
            {
                string detail = Invariant($"It is not valid JSON near position {problem.BytePositionInLine + 1}. ")
                    + "Mend or remove the line.";
                _rows.AddUnread(text, ErrorId.InvalidJson, detail, window.Line);
            }
        }

        window.Advance(next, 1);
        return true;
    }

    private JsonException? TryAddLine(ReadOnlySpan<char> line)
    {
        int length = Encoding.UTF8.GetMaxByteCount(line.Length);
        _line = _line.Length >= length ? _line : GC.AllocateUninitializedArray<byte>(length + (length / 4));
        ReadOnlySpan<byte> bytes = _line.AsSpan(0, Encoding.UTF8.GetBytes(line, _line));
        var reader = new Utf8JsonReader(bytes, JsonValues.Options with { AllowMultipleValues = false });
        try
        {
            if (reader.Read() && TryReadRow(ref reader) && !reader.Read())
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

    /// <summary>Reads the rows that are wholly in sight, or as many as fill a table.</summary>
    private bool ReadValues(ref Utf8JsonReader reader)
    {
        while (!_rows.IsFull && reader.Read())
        {
            if (reader.CurrentDepth == _rowDepth || StepToRow(ref reader))
            {
                (long start, long line) = (reader.TokenStartIndex, _stream.LineOf(reader));
                if (!TryReadRow(ref reader))
                {
                    return false;
                }

                _stream.CheckLength(reader, start, line);
                AddRow(reader.TokenType, line);
            }

            _stream.Keep(reader);
        }

        _stream.Keep(reader);
        return _rows.IsFull;
    }

    /// <summary>
    /// Takes a token outside the list of rows, and returns true if it starts a row that
    /// stands alone.
    /// </summary>
    private bool StepToRow(ref Utf8JsonReader reader)
    {
        bool isWanted = string.Equals(_place.Step(ref reader), listPath ?? "", StringComparison.OrdinalIgnoreCase)
            && (listPath is null || reader.CurrentDepth > 0);
        bool isList = reader.TokenType == JsonTokenType.StartArray;
        _rowDepth = isWanted && isList ? reader.CurrentDepth + 1 : -1;
        HasFoundList |= isWanted;
        return isWanted && !isList;
    }

    private bool TryReadRow(ref Utf8JsonReader reader)
    {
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
            Span<string> names = CollectionsMarshal.AsSpan(_names)[.._values.Count];
            _rows.Add(names, CollectionsMarshal.AsSpan(_values), null, line);
        }
        else if (last == JsonTokenType.Null)
        {
            Nulls.Add(line);
        }
        else
        {
            _rows.AddValue(_values[0], null, line);
        }
    }
}
