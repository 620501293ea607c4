using System.Text;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Projections;
using SignFull.Core.Records;

namespace SignFull.Core.Storage;

/// <summary>What a store remembers of the call that made it, so that later calls need only its path.</summary>
/// <param name="Layout">Saved apart from the matrix, since an unfitted matrix has none.</param>
/// <param name="Threshold">Null until the first run that looks for duplicates.</param>
internal sealed record StoreSettings(
    Sketcher Sketcher, RowLayout Layout, string IdColumn, IReadOnlyList<string> GroupBy, IReadOnlyList<string> KeptColumns, double? Threshold)
{
    /// <summary>Fewer rows than this say too little about what is common, and about where duplicates begin.</summary>
    public const int MinRowsToLearn = 100;

    public Matrix Matrix => Sketcher.Matrix;

    /// <summary>Until there is a threshold, it accepts no pair.</summary>
    public PairJudge Judge => new CosineJudge(Threshold ?? double.PositiveInfinity);

    /// <summary>The threshold was chosen from too few rows, and the first batch that has enough chooses again.</summary>
    public bool IsThresholdProvisional { get; init; }

    public static StoreSettings Read(byte[] bytes, Matrix matrix)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        var coding = Coding.Create(Enum.Parse<CodingKind>(reader.ReadString()), (int?)ReadNumber(reader), ReadNumber(reader));
        RowLayout layout = reader.ReadLayout() ?? throw new InvalidDataException("The row layout is missing.");
        return new(new Sketcher(matrix, coding), layout, reader.ReadString(), reader.ReadStrings(), reader.ReadStrings(), ReadNumber(reader))
        {
            IsThresholdProvisional = reader.ReadBoolean(),
        };
    }

    /// <summary>The hash of the -GroupBy values depends on their order, so a store has its own.</summary>
    public static string[] InOrder(IEnumerable<string> groupBy) => [.. groupBy.Distinct(StringComparer.OrdinalIgnoreCase).Order(StringComparer.OrdinalIgnoreCase)];

    /// <summary>All but the matrix, which has a format of its own.</summary>
    public byte[] ToBytes()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream, Encoding.UTF8);
        Coding coding = Sketcher.Coding;
        writer.Write(coding.Kind.ToString());
        writer.Write(coding.Kind == CodingKind.LloydMax ? coding.Bits : double.NaN);
        writer.Write(coding.BinWidth ?? double.NaN);
        writer.WriteLayout(Layout);
        writer.Write(IdColumn);
        writer.WriteStrings(GroupBy);
        writer.WriteStrings(KeptColumns);
        writer.Write(Threshold ?? double.NaN);
        writer.Write(IsThresholdProvisional);
        return stream.ToArray();
    }

    /// <summary>These settings, keeping the given columns too.</summary>
    public StoreSettings Keeping(IEnumerable<string> columns) => this with { KeptColumns = [.. KeptColumns.Union(columns, StringComparer.OrdinalIgnoreCase)] };

    private static double? ReadNumber(BinaryReader reader) => reader.ReadDouble() is var number && !double.IsNaN(number) ? number : null;
}
