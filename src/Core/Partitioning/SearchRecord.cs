using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Records;

namespace SignFull.Core.Partitioning;

/// <summary>The settings file of a work folder: what was asked for, and the layout that the first rows gave.</summary>
/// <param name="Module">The version that began the search. Others may band rows differently, and would miss pairs without a sign.</param>
internal sealed record SearchRecord(int Format, string Module, RowLayout Layout, bool IsSparse, SearchSettings Settings)
{
    public const string FileName = "search.json";
    public const int CurrentFormat = 2;

    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter() },
    };

    public static string CurrentModule => typeof(SearchRecord).Assembly.GetName().Version!.ToString(3);

    public static SearchRecord FromBytes(byte[] bytes, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            if (document.RootElement.GetProperty(nameof(Format)).GetInt32() > CurrentFormat)
            {
                throw new SignFullException(ErrorId.NewerFormat, Fault.Data, $"'{path}' was written by a newer SignFull. Update the module on this machine.") { Target = path };
            }

            return document.Deserialize<SearchRecord>(Json) is { Settings.PartitionCount: > 0 } record
                ? record with { Settings = record.Settings.By(record.Settings.MatchBy ?? MatchMethod.Cosine) }
                : throw new JsonException();
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new SignFullException(ErrorId.NotAWorkFolder, Fault.Data, $"'{path}' does not hold the settings of a search. Put it back as it was, or start again in a new work folder.", e) { Target = path };
        }
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Json);

    /// <summary>For the matrix that matching by cosine fits. Format 1 takes text as it stands.</summary>
    public FitOptions ToFitOptions()
    {
        FitOptions fit = Settings.ToOptions().Fields.ForCosine(Layout);
        return fit with { Standardize = Settings.Standardize, Cleaning = Format == 1 ? null : fit.Cleaning };
    }

    /// <summary>The name of the first parameter that differs, or null.</summary>
    public string? Difference(SearchSettings given)
    {
        // The command that began a search of format 1 names no method, and must still resume it.
        MatchMethod usual = Format == 1 ? MatchMethod.Cosine : MatchMethods.For(Layout.Kind, asked: null);
        given = given.By(given.MatchBy ?? usual) with
        {
            PartitionCount = given.PartitionCount ?? Settings.PartitionCount,
            SharedRows = Settings.SharedRows,
        };
        JsonNode other = JsonSerializer.SerializeToNode(given, Json)!;
        return JsonSerializer.SerializeToNode(Settings, Json)!.AsObject().FirstOrDefault(saved => !JsonNode.DeepEquals(saved.Value, other[saved.Key])).Key;
    }
}
