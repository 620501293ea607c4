using System.IO.Hashing;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using SignFull.Core.Common;
using SignFull.Core.Matching.Decisions;
using static System.FormattableString;

namespace SignFull.Core.Matching.Saving;

/// <summary>
/// A model as JSON, in a file, a store or a work folder. docs/reference/matching.md gives the layout.
/// </summary>
internal static class ModelFormat
{
    public const int Version = 1;

    /// <summary>Far above the largest model that can be made, so that some other huge file is refused unread.</summary>
    private const int MaxBytes = 1 << 26;

    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter(allowIntegerValues: false) },
    };

    /// <param name="withFillers">False leaves out the only text of the rows that a model holds.</param>
    public static byte[] Write(MatchModel model, bool withFillers = true) =>
        JsonSerializer.SerializeToUtf8Bytes(SavedModel.Of(model, withFillers), Json);

    /// <summary>Sixteen hexadecimal digits that depend on all of the model but its lessons.</summary>
    public static string Fingerprint(MatchModel model) =>
        Convert.ToHexStringLower(XxHash3.Hash(Write(model.With(Lessons.None), withFillers: false)));

    public static MatchModel ReadFile(string path)
    {
        try
        {
            return Directory.Exists(path) || new FileInfo(path).Length > MaxBytes
                ? throw NotAModel(path)
                : Read(File.ReadAllBytes(path), path);
        }
        catch (IOException e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new SignFullException(ErrorId.FileNotFound, Fault.NotFound,
                $"Cannot find the model file '{path}'. Check the path, or write the file with Export-MatchModel.", e)
            { Target = path };
        }
        catch (Exception e) when (e.IsFileFault())
        {
            throw FileErrors.ReadFailed(path, e, "that no other program has the file open");
        }
    }

    /// <param name="source">What to call the bytes in an error.</param>
    public static MatchModel Read(byte[] bytes, string source)
    {
        try
        {
            // An editor may have saved it in another encoding.
            using var text = new StreamReader(new MemoryStream(bytes));
            using var document = JsonDocument.Parse(text.ReadToEnd());
            int format = document.RootElement.GetProperty(nameof(SavedModel.Format)).GetInt32();
            return format > Version
                ? throw new SignFullException(ErrorId.NewerFormat, Fault.Data,
                    Invariant($"'{source}' holds a match model in format {format}, and this SignFull reads format ")
                    + Invariant($"{Version}. Update the module."))
                { Target = source }
                : document.Deserialize<SavedModel>(Json)!.ToModel();
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException or FormatException
            or InvalidDataException or IOException or ArgumentException or OverflowException)
        {
            throw NotAModel(source, e);
        }
    }

    private static SignFullException NotAModel(string source, Exception? cause = null) =>
        new(ErrorId.InvalidModel, Fault.Data,
            $"'{source}' is not a match model, or has been cut short or altered. "
            + "Give a model from New-MatchModel, or a file written by Export-MatchModel.", cause)
        { Target = source };
}
