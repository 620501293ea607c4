using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using SignFull.Core.Common;

namespace SignFull.Core.Evaluation;

/// <summary>
/// The JSON that the review page draws: { threshold, columns: [{ name, compared, main }], groups: [[keeper, duplicate, ...]], key }.
/// A keeper is [id, cells or null], and a duplicate [id, cells, similarity, standard error unless 0].
/// </summary>
internal static class ReviewData
{
    private const int MaxMainColumns = 16;
    private const int MaxVectorCharacters = 100;

    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789+-.,;:eE[]{}() ");

    public static void Write(Stream stream, IReadOnlyList<string> columns, ReviewGroup[] groups, ReviewSettings settings, Work work)
    {
        // This encoder escapes < > and &, so no cell can close the element that holds the data.
        using var json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) });
        json.WriteStartObject();
        if (settings.Threshold is { } threshold)
        {
            json.WriteNumber("threshold", Rounded(threshold));
        }
        else
        {
            json.WriteNull("threshold");
        }

        int[] shown = WorthShowing(columns, groups);
        WriteColumns(json, [.. shown.Select(column => columns[column])], settings);

        // The key tells this report's marks from another's in the browser's storage.
        var key = new XxHash64();
        json.WriteStartArray("groups");
        for (int i = 0; i < groups.Length; i++)
        {
            work.Progress("Writing the report", i, groups.Length);
            json.WriteStartArray();
            WriteRow(json, groups[i].Keeper, shown, settings, key, isKeeper: true);
            groups[i].Duplicates.ForEach(row => WriteRow(json, row, shown, settings, key, isKeeper: false));
            json.WriteEndArray();
        }

        json.WriteEndArray();
        json.WriteString("key", Convert.ToHexString(key.GetCurrentHash()));
        json.WriteEndObject();
    }

    /// <summary>Scores are computed in single precision, so further digits are noise.</summary>
    private static double Rounded(double score) => Math.Round(score, 6);

    private static string Cell(ReviewRow row, int column) => (column < row.Cells?.Length ? row.Cells[column] : null) ?? "";

    /// <summary>The columns that are neither empty throughout nor the id over again.</summary>
    private static int[] WorthShowing(IReadOnlyList<string> columns, ReviewGroup[] groups)
    {
        IEnumerable<ReviewRow> rows = groups.SelectMany(group => group.Duplicates.Prepend(group.Keeper));
        return [.. Enumerable.Range(0, columns.Count).Where(column => rows.Any(row => Cell(row, column).Trim() is { Length: > 0 } text && text != row.Id))];
    }

    private static void WriteColumns(Utf8JsonWriter json, string[] names, ReviewSettings settings)
    {
        var compared = new HashSet<string>(settings.ComparedColumns ?? names, StringComparer.OrdinalIgnoreCase);
        if (!names.Any(compared.Contains))
        {
            compared.UnionWith(names);
        }

        string[] preferred = [.. names.Where(name => compared.Contains(name) != settings.ComparesVectors)];
        HashSet<string> main = [.. (preferred.Length > 0 ? preferred : names).Take(MaxMainColumns)];
        json.WriteStartArray("columns");
        foreach (string name in names)
        {
            json.WriteStartObject();
            json.WriteString("name", name);
            json.WriteBoolean("compared", compared.Contains(name) != settings.ComparesVectors || preferred.Length == 0);
            json.WriteBoolean("main", main.Contains(name));
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteRow(Utf8JsonWriter json, ReviewRow row, int[] columns, ReviewSettings settings, XxHash64 key, bool isKeeper)
    {
        key.Append(MemoryMarshal.AsBytes(row.Id.AsSpan()));
        key.Append([isKeeper ? (byte)1 : (byte)0]);
        json.WriteStartArray();
        json.WriteStringValue(row.Id);
        if (row.Cells is null)
        {
            json.WriteNullValue();
        }
        else
        {
            json.WriteStartArray();
            foreach (int column in columns)
            {
                ReadOnlySpan<char> text = Cell(row, column).AsSpan().Trim();
                if (settings.ComparesVectors && text.Length > MaxVectorCharacters && !text.ContainsAnyExcept(NumberCharacters))
                {
                    // Whole embeddings would make the page too large to mail, and nobody reads them.
                    text = $"{text[..MaxVectorCharacters]}…";
                }

                key.Append(MemoryMarshal.AsBytes(text));
                json.WriteStringValue(text);
            }

            json.WriteEndArray();
        }

        if (!isKeeper)
        {
            json.WriteNumberValue(Rounded(row.Similarity));
            if (row.StandardError > 0)
            {
                json.WriteNumberValue(Rounded(row.StandardError));
            }
        }

        json.WriteEndArray();
        if (json.BytesPending > 1 << 16)
        {
            json.Flush();
        }
    }
}
