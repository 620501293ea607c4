using System.Numerics;
using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Codings;

internal enum CodingKind
{
    Sign,
    Full,
    LloydMax,
    Uniform,
    UniformOffset,
    TwoBit,

    /// <summary>
    /// The code of a matrix that was trained to a byte count, which alone knows each direction's bits.
    /// </summary>
    Mixed,
}

/// <summary>How one projected value is stored. Two codings are equal when their settings are.</summary>
internal sealed record Coding
{
    /// <summary>The uniform codings have no borders beyond this; a projection passes it twice in a billion.</summary>
    public const double Cutoff = 6;

    private const double DefaultBinWidth = 0.75;

    /// <summary>The narrowest round width whose cells fit in 8 bits.</summary>
    private const double MinBinWidth = 0.05;
    private const double MaxBinWidth = 20;

    private const int DefaultLloydMaxBits = 2;

    private Quantizer? _cells;

    private Coding(CodingKind kind, int bits, double? binWidth) => (Kind, Bits, BinWidth) = (kind, bits, binWidth);

    public static Coding Sign { get; } = new(CodingKind.Sign, 1, null);

    public static Coding Full { get; } = new(CodingKind.Full, 32, null);

    public static Coding Mixed { get; } = new(CodingKind.Mixed, 0, null);

    public CodingKind Kind { get; }

    /// <summary>Bits stored for each projection; 0 for Mixed.</summary>
    public int Bits { get; }

    public double? BinWidth { get; }

    /// <summary>One-bit LloydMax is Sign under another name.</summary>
    public bool IsSign => Bits == 1 && IsLloydMax;

    public bool IsLloydMax => Kind is CodingKind.Sign or CodingKind.LloydMax;

    /// <summary>
    /// Every coding but Full and Mixed has cells. UniformOffset adds its offset before it looks one up.
    /// </summary>
    public Quantizer Cells => _cells ??= new Quantizer(Borders());

    /// <summary>Fills in defaults, and refuses a setting that the coding does not have.</summary>
    public static Coding Create(CodingKind kind, int? bits = null, double? binWidth = null)
    {
        bool hasWidth = kind is CodingKind.Uniform or CodingKind.UniformOffset or CodingKind.TwoBit;
        if (binWidth is not null && !hasWidth)
        {
            throw Conflict($"-Coding {kind} has no -BinWidth. Leave it out, or choose -Coding Uniform, UniformOffset or TwoBit.");
        }

        double width = binWidth ?? DefaultBinWidth;
        if (width is not (>= MinBinWidth and <= MaxBinWidth))
        {
            throw OutOfRange(Invariant($"-BinWidth is from {MinBinWidth} to {MaxBinWidth} standard deviations, not {width}."));
        }

        Coding coding = kind switch
        {
            CodingKind.Sign => Sign,
            CodingKind.Full => Full,
            CodingKind.Mixed => Mixed,
            CodingKind.LloydMax when bits is < 1 or > Quantizer.MaxBits =>
                throw OutOfRange(Invariant($"LloydMax has 1 to {Quantizer.MaxBits} bits, not {bits}. For more, use -Coding Full.")),
            CodingKind.LloydMax => new(kind, bits ?? DefaultLloydMaxBits, null),
            CodingKind.TwoBit => new(kind, 2, width),
            _ => new(kind, BitOperations.Log2((uint)UniformBorders(kind, width).Length) + 1, width),
        };
        return bits is null || bits == coding.Bits
            ? coding
            : throw Conflict(Invariant($"{coding} is a {coding.Bits}-bit coding, not {bits}-bit. Leave out -Bits, or choose -Coding LloydMax."));
    }

    public long ByteCount(long projectionCount) => ((projectionCount * Bits) + 7) / 8;

    public bool Equals(Coding? other) => other is not null && (Kind, Bits, BinWidth) == (other.Kind, other.Bits, other.BinWidth);

    public override int GetHashCode() => HashCode.Combine(Kind, Bits, BinWidth);

    /// <summary>The parameters that choose this coding.</summary>
    public override string ToString() => Kind == CodingKind.LloydMax ? Invariant($"-Coding {Kind} -Bits {Bits}")
        : BinWidth is null ? $"-Coding {Kind}"
        : Invariant($"-Coding {Kind} -BinWidth {BinWidth}");

    // An offset of up to one width moves the top of the range into one more cell.
    private static double[] UniformBorders(CodingKind kind, double width)
    {
        int half = (int)Math.Ceiling(Cutoff / width);
        var borders = new double[(2 * half) - (kind == CodingKind.UniformOffset ? 0 : 1)];
        for (int i = 0; i < borders.Length; i++)
        {
            borders[i] = (i + 1 - half) * width;
        }

        return borders;
    }

    private static SignFullException Conflict(string message) => new(ErrorId.ConflictingParameters, Fault.Argument, message);

    private static SignFullException OutOfRange(string message) => new(ErrorId.ValueOutOfRange, Fault.Argument, message);

    private double[] Borders() => (Kind, BinWidth) switch
    {
        _ when IsSign => [0],
        (CodingKind.LloydMax, _) => LloydMax.Borders(Bits),
        (CodingKind.TwoBit, double width) => [-width, 0, width],
        (_, double width) => UniformBorders(Kind, width),
        _ => throw new InvalidOperationException("Full has no cells."),
    };
}
