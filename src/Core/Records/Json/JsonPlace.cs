using System.Text.Json;

namespace SignFull.Core.Records.Json;

/// <summary>
/// Follows the tokens outside rows, and knows the dotted path of each value that only
/// objects enclose.
/// </summary>
internal sealed class JsonPlace(string file)
{
    // Keys that are data could make the paths under them longer than the file.
    private const int LongestPath = 1000;

    // By depth. An outermost list does not count, since its items stand for themselves.
    private readonly string?[] _paths = ["", .. new string?[InputLimits.Depth + 2]];

    /// <returns>
    /// For the first token of a value, its path: "" for an outermost one, and null for
    /// one in a list.
    /// </returns>
    public string? Step(ref Utf8JsonReader reader)
    {
        int depth = reader.CurrentDepth;
        JsonValues.CheckDepth(depth, file);
        switch (reader.TokenType)
        {
            case JsonTokenType.PropertyName:
                string? parent = _paths[depth - 1];
                _paths[depth] = parent is null
                    || parent.Length + reader.ValueSpan.Length > LongestPath ? null
                    : depth == 1 || parent.Length == 0 ? JsonValues.ReadString(ref reader)
                    : $"{parent}.{JsonValues.ReadString(ref reader)}";
                return null;
            case JsonTokenType.EndArray or JsonTokenType.EndObject:
                return null;
            case JsonTokenType.StartArray:
                _paths[depth + 1] = depth == 0 ? "" : null;
                return _paths[depth];
            default:
                return _paths[depth];
        }
    }
}
