using System.Collections;
using System.Globalization;
using System.Management.Automation;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

/// <summary>Turns objects back into sketches, whether live or after CSV, JSON, CliXml or a job, in any culture.</summary>
internal sealed class SketchReader
{
    private static readonly string[] OriginProperties =
    [
        nameof(Sketch.SketchFormat), nameof(Sketch.Coding), nameof(Sketch.Bits), nameof(Sketch.BinWidth), nameof(Sketch.MatrixKind),
        nameof(Sketch.ProjectionCount), nameof(Sketch.Seed), nameof(Sketch.MatrixFingerprint), nameof(Sketch.RowLayout),
    ];

    // Some cultures write a negative number with one of these before it, or with U+2212 as its sign.
    private static readonly char[] DirectionMarks = ['\u200E', '\u200F', '\u061C'];

    // Neighbouring sketches nearly always have one origin, which is then parsed once.
    private readonly string[] _texts = new string[OriginProperties.Length];
    private SketchOrigin? _origin;

    /// <summary>Also true of a sketch that has lost properties, which must be refused and not read as a row of text.</summary>
    public static bool IsSketch(PSObject item) => item.BaseObject switch
    {
        Sketch => true,
        PSCustomObject or IDictionary => Has(item, nameof(Sketch.Code))
            && (Has(item, nameof(Sketch.MatrixFingerprint)) || item.TypeNames.Any(name => name.EndsWith(typeof(Sketch).FullName!, StringComparison.Ordinal))),
        _ => false,
    };

    /// <summary>Whether every sketch has a property of this name; any other is a kept column.</summary>
    public static bool IsOwnProperty(string name) =>
        OriginProperties.Concat([nameof(Sketch.Id), nameof(Sketch.Code), nameof(Sketch.ByteCount)]).Contains(name, StringComparer.OrdinalIgnoreCase);

    public static bool Has(PSObject item, string name) => item.BaseObject is IDictionary map ? map.Contains(name) : item.Properties[name] is not null;

    public static string Text(PSObject item, string name) =>
        InvariantText.Of(ShellValues.Plain(item.BaseObject is IDictionary map ? map[name] : item.Properties[name]?.Value));

    public Sketch Read(PSObject? item)
    {
        if (item?.BaseObject is Sketch live)
        {
            return live;
        }

        if (item is null || !Has(item, nameof(Sketch.Id)) || !Has(item, nameof(Sketch.Code)))
        {
            throw new SignFullException(ErrorId.InvalidSketch, Fault.Argument,
                "This is not a sketch, since it lacks an Id or a Code. Give the output of ConvertTo-SignSketch; if that is in a file, read it first, as with Import-Csv.")
            { Target = item };
        }

        string id = Text(item, nameof(Sketch.Id)), code = Text(item, nameof(Sketch.Code));
        SketchOrigin origin = ReadOrigin(item, id);
        if (code.Length == 0 && Text(item, nameof(Sketch.ByteCount)) is "0" or "")
        {
            return new(id, [], origin);
        }

        var bytes = new byte[origin.MostBytes];
        return Convert.TryFromBase64String(code, bytes, out int length) && origin.IsValid(bytes.AsSpan(0, length))
            ? new(id, length == bytes.Length ? bytes : bytes[..length], origin)
            : throw Damaged(id, nameof(Sketch.Code));
    }

    public static SignFullException Damaged(string id, string property) => new(ErrorId.InvalidSketch, Fault.Data,
        $"The {property} of sketch '{id}' is missing or damaged. Keep every property of a sketch unchanged when you save it, or make it again with ConvertTo-SignSketch.")
    { Target = id };

    private static SketchOrigin ParseOrigin(PSObject item, string id)
    {
        long Whole(string name, long least, long most) =>
            long.TryParse(Text(item, name).Replace('\u2212', '-').Trim(DirectionMarks), NumberStyles.Integer, CultureInfo.InvariantCulture, out long value) && value >= least && value <= most ? value : throw Damaged(id, name);
        T Choice<T>(string name) where T : struct, Enum =>
            Enum.TryParse(Text(item, name), ignoreCase: true, out T value) && Enum.IsDefined(value) ? value : throw Damaged(id, name);

        long format = Whole(nameof(Sketch.SketchFormat), 1, long.MaxValue);
        if (format > SketchOrigin.FormatOf(Text(item, nameof(Sketch.Coding))))
        {
            throw new SignFullException(ErrorId.NewerFormat, Fault.Data, $"Sketch '{id}' was made by a newer SignFull. Update the module to use it.") { Target = id };
        }

        // Export-Csv writes the culture's decimal mark. A width is under 1,000, so a comma can be nothing else.
        string width = Text(item, nameof(Sketch.BinWidth)).Replace(',', '.').Replace('\u066B', '.');
        double? binWidth = width.Length == 0 ? null
            : double.TryParse(width, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed
            : throw Damaged(id, nameof(Sketch.BinWidth));
        Coding coding;
        try
        {
            CodingKind kind = Choice<CodingKind>(nameof(Sketch.Coding));
            coding = Coding.Create(kind, (int)Whole(nameof(Sketch.Bits), 0, Coding.Full.Bits), binWidth);
        }
        catch (SignFullException e) when (e.Id != ErrorId.InvalidSketch)
        {
            throw Damaged(id, "Coding, Bits or BinWidth");
        }

        return new(
            coding.BinWidth == binWidth ? coding : throw Damaged(id, nameof(Sketch.BinWidth)),
            Choice<MatrixKind>(nameof(Sketch.MatrixKind)),
            (int)Whole(nameof(Sketch.ProjectionCount), 1, Matrix.MaxProjectionCount),
            Whole(nameof(Sketch.Seed), long.MinValue, long.MaxValue),
            Text(item, nameof(Sketch.MatrixFingerprint)) is { Length: > 0 } fingerprint ? fingerprint : throw Damaged(id, nameof(Sketch.MatrixFingerprint)),
            SketchLayout.Parse(Text(item, nameof(Sketch.RowLayout))) ?? throw Damaged(id, nameof(Sketch.RowLayout)));
    }

    private SketchOrigin ReadOrigin(PSObject item, string id)
    {
        for (int i = 0; i < _texts.Length; i++)
        {
            string text = Text(item, OriginProperties[i]);
            (_origin, _texts[i]) = (text == _texts[i] ? _origin : null, text);
        }

        return _origin ??= ParseOrigin(item, id);
    }
}
