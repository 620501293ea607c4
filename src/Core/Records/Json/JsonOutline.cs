using System.Text.Json;
using SignFull.Core.Common;
using SignFull.Core.Records.Files;

namespace SignFull.Core.Records.Json;

/// <summary>A list inside the first object of a file, which may hold the file's rows.</summary>
internal sealed class JsonList(string path, int depth)
{
    public string Path => path;

    public int Depth => depth;

    public long Count { get; set; }

    public long Objects { get; set; }

    public long Lists { get; set; }

    public long Strings { get; set; }

    /// <summary>The keys of its first object.</summary>
    public HashSet<string> Keys { get; } = new(StringComparer.OrdinalIgnoreCase);

    public bool HoldsObjects => Objects > 0;
}

/// <summary>
/// What the first object of a file is made of. It is read to its end, however long, and
/// none of its values is kept.
/// </summary>
internal sealed class JsonOutline
{
    // An object with more than this many of either is no wrapper.
    private const int MaxNoted = 1000;

    private readonly JsonStream _stream;
    private readonly JsonPlace _place;
    private JsonList? _open;
    private bool _isWhole;

    /// <summary>Uses up the text that it reads.</summary>
    public JsonOutline(TextWindow window)
    {
        (_stream, _place) = (new(window), new(window.Path));
        long firstLine = window.Line;
        try
        {
            _stream.Run(Walk);
        }
        catch (SignFullException e) when (e.Id == ErrorId.InvalidJson)
        {
            (Fault, IsFollowed) = (_isWhole ? null : e, _isWhole);
        }

        SpansLines = LastLine > firstLine;
    }

    /// <summary>Why the object is not valid JSON, or null.</summary>
    public SignFullException? Fault { get; }

    public bool SpansLines { get; }

    /// <summary>The file goes on after the object.</summary>
    public bool IsFollowed { get; private set; }

    /// <summary>About how many characters were read.</summary>
    public long Length => _stream.Length;

    /// <summary>The object's own keys.</summary>
    public List<string> Members { get; } = [];

    /// <summary>How many of those hold an object.</summary>
    public int ObjectCount { get; private set; }

    public List<JsonList> Lists { get; } = [];

    private long LastLine { get; set; }

    private bool Walk(ref Utf8JsonReader reader)
    {
        while (reader.Read())
        {
            if (_isWhole)
            {
                return IsFollowed = true;
            }

            Note(ref reader, _place.Step(ref reader));
            _stream.Keep(reader);
        }

        _stream.Keep(reader);
        return false;
    }

    private void Note(ref Utf8JsonReader reader, string? path)
    {
        (JsonTokenType token, int depth) = (reader.TokenType, reader.CurrentDepth);
        if (_open is { } list)
        {
            NoteItem(ref reader, list);
        }
        else if (depth == 0 && token == JsonTokenType.EndObject)
        {
            (_isWhole, LastLine) = (true, _stream.LineOf(reader));
        }
        else if (path is not null && depth > 0)
        {
            if (depth == 1 && Members.Count < MaxNoted)
            {
                Members.Add(path);
                ObjectCount += token == JsonTokenType.StartObject ? 1 : 0;
            }

            if (token == JsonTokenType.StartArray && Lists.Count < MaxNoted)
            {
                Lists.Add(_open = new(path, depth));
            }
        }
    }

    private void NoteItem(ref Utf8JsonReader reader, JsonList list)
    {
        JsonTokenType token = reader.TokenType;
        switch (reader.CurrentDepth - list.Depth)
        {
            case 0:
                _open = null;
                break;
            case 1 when token is not (JsonTokenType.EndObject or JsonTokenType.EndArray):
                list.Count++;
                list.Objects += token == JsonTokenType.StartObject ? 1 : 0;
                list.Lists += token == JsonTokenType.StartArray ? 1 : 0;
                list.Strings += token == JsonTokenType.String ? 1 : 0;
                break;
            case 2 when token == JsonTokenType.PropertyName && list.Objects == 1
                && list.Keys.Count < MaxNoted:
                list.Keys.Add(JsonValues.ReadString(ref reader));
                break;
        }
    }
}
