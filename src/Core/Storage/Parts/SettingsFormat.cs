using System.Text;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Saving;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Storage.Parts;

/// <summary>A store's settings as they are saved. Format 2 adds to the end of what format 1 has.</summary>
internal static class SettingsFormat
{
    private static readonly PartKey SettingsKey = new(PartKind.Settings);
    private static readonly PartKey MatrixKey = new(PartKind.Matrix);
    private static readonly PartKey ModelKey = new(PartKind.Model);

    public static StoreSettings Read(StoreParts parts)
    {
        using var reader = new BinaryReader(new MemoryStream(parts.Read(SettingsKey)), Encoding.UTF8);
        StoreSettings settings = ReadFormatOne(reader, Matrix.FromBytes(parts.Read(MatrixKey), parts.Path)) with
        {
            MinimumProbability = reader.ReadDouble(),
            LastStaleRun = reader.Read7BitEncodedInt(),
            Renames = new([.. reader.ReadStrings().Zip(reader.ReadStrings())]),
            NamedColumns = reader.ReadStrings(),
            BlankValues = reader.ReadStrings(),
        };
        return parts.Read(ModelKey) is [_, ..] model
            ? settings with { SavedModel = () => ModelFormat.Read(model, parts.Path) }
            : settings;
    }

    public static StoreSettings ReadFormatOne(BinaryReader reader, Matrix matrix)
    {
        CodingKind codingKind = Enum.Parse<CodingKind>(reader.ReadString());
        var coding = Coding.Create(codingKind, (int?)ReadNumber(reader), ReadNumber(reader));
        RowLayout layout = reader.ReadLayout() ?? throw new InvalidDataException("The row layout is missing.");
        var sketcher = new Sketcher(matrix, coding);
        return new(sketcher, layout, reader.ReadString(), reader.ReadStrings(), reader.ReadStrings(), ReadNumber(reader))
        {
            IsThresholdProvisional = reader.ReadBoolean(),
        };
    }

    public static void Write(StoreSettings settings, StoreParts parts)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        Coding coding = settings.Sketcher.Coding;
        writer.Write(coding.Kind.ToString());
        writer.Write(coding.Kind == CodingKind.LloydMax ? coding.Bits : double.NaN);
        writer.Write(coding.BinWidth ?? double.NaN);
        writer.WriteLayout(settings.Layout);
        writer.Write(settings.IdColumn);
        writer.WriteStrings(settings.GroupBy);
        writer.WriteStrings(settings.KeptColumns);
        writer.Write(settings.Threshold ?? double.NaN);
        writer.Write(settings.IsThresholdProvisional);
        writer.Write(settings.MinimumProbability);
        writer.Write7BitEncodedInt(settings.LastStaleRun);
        writer.WriteStrings([.. settings.Renames.Pairs.Select(pair => pair.Name)]);
        writer.WriteStrings([.. settings.Renames.Pairs.Select(pair => pair.OtherName)]);
        writer.WriteStrings(settings.NamedColumns);
        writer.WriteStrings(settings.BlankValues);
        parts.Write(SettingsKey, stream.ToArray());
        if (!settings.IsModelSaved || !parts.Has(ModelKey))
        {
            parts.Write(ModelKey, settings.Model is { } model ? ModelFormat.Write(model, withFillers: false) : []);
        }

        if (!parts.Has(MatrixKey))
        {
            parts.Write(MatrixKey, settings.Matrix.ToBytes());
        }
    }

    private static double? ReadNumber(BinaryReader reader) =>
        reader.ReadDouble() is var number && !double.IsNaN(number) ? number : null;
}
