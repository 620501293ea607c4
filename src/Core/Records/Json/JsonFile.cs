using System.Text;
using System.Text.Json;
using SignFull.Core.Common;
using SignFull.Core.Records.Cells;
using SignFull.Core.Records.Files;

namespace SignFull.Core.Records.Json;

/// <summary>
/// Finds how a file holds its JSON rows: one to a line, in a list, one after another, or
/// in a wrapper.
/// </summary>
internal sealed class JsonFile(TextWindow window, ReadOptions options, Work work)
{
    private const int LinesJudged = 20;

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
        SkipComments();
        string? listPath = options.JsonPath?.TrimStart('$').Trim('.') is [_, ..] given ? given : null;
        bool isObject = listPath is null && window.Text.TrimStart() is ['{', ..];
        using var spool = new TextSpool(window.Path);
        bool isLines = isObject
            ? LookIntoObject(spool, isNamedAsLines, out listPath)
            : listPath is null && (isNamedAsLines || HasValueToALine());
        if (listPath is not null)
        {
            // Whatever its name, a file with a wrapper cannot be written back as lines.
            window.Traits.Format = FileFormat.Json;
        }

        var rows = new JsonRows(window, listPath);
        foreach (CellTable table in rows.Tables(isLines))
        {
            yield return () => table;
        }

        if (listPath is not null && !rows.HasFoundList)
        {
            throw new SignFullException(ErrorId.JsonPathNotFound, Fault.Argument,
                $"'{window.Path}' has no list '{listPath}'. "
                    + "Give -JsonPath the keys that lead to the rows, with dots between, or leave it out.")
            { Target = listPath };
        }

        if (rows.Nulls.Count > 0)
        {
            work.Warn($"A null is no row, and is skipped at {rows.Nulls} of '{window.Path}'.");
        }
    }

    /// <summary>Goes to the first line that is neither blank nor a comment.</summary>
    private void SkipComments()
    {
        while (window.Text.TrimStart(" \t") is [] or ['\r' or '\n', ..] or ['/'] or ['/', '/', ..]
            && window.FindLine(0, out ReadOnlySpan<char> line, out int next)
            && line.Trim() is [] or ['/', '/', ..])
        {
            window.Advance(next, 1);
        }
    }

    /// <summary>Reads the first object through, and goes back to its start.</summary>
    /// <returns>Whether the file is JSON Lines.</returns>
    private bool LookIntoObject(TextSpool spool, bool isNamedAsLines, out string? listPath)
    {
        long line = window.Line;
        window.Record(spool);
        var outline = new JsonOutline(window);
        window.Rewind(line);
        listPath = null;
        if (outline.Fault is not null)
        {
            return isNamedAsLines || (outline.Length < CellTable.FullSize && HasObjectToALine())
                ? true
                : throw outline.Fault;
        }

        if (options.JsonPath is null)
        {
            listPath = new JsonWrapper(outline, options, window.Path, work)
                .FindRows(isLine: isNamedAsLines && !outline.SpansLines);
        }

        return listPath is null && !outline.SpansLines && outline.IsFollowed;
    }

    /// <summary>
    /// For a file that does not start with an object: a whole array of numbers to a line,
    /// or objects after a bad line.
    /// </summary>
    private bool HasValueToALine() => window.Text.TrimStart() is ['[', .. var rest]
        ? rest.TrimStart() is [(>= '0' and <= '9') or '-', ..]
        && window.FindLine(0, out ReadOnlySpan<char> line, out _) && line.TrimEnd() is [.., ']']
        : HasObjectToALine();

    /// <summary>
    /// Whether half of the first lines look like whole objects. In a list, a comma would
    /// follow them.
    /// </summary>
    private bool HasObjectToALine()
    {
        int lines = 0, whole = 0, start = 0;
        while (lines < LinesJudged && start < CellTable.FullSize
            && window.FindLine(start, out ReadOnlySpan<char> line, out start))
        {
            lines += line.IsWhiteSpace() ? 0 : 1;
            whole += line.TrimEnd() is ['{', .., '}'] ? 1 : 0;
        }

        return whole > 0 && 2 * whole >= lines;
    }
}
