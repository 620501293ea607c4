using SignFull.Core.Codings;

namespace SignFull;

/// <summary>One row's code, with what identifies its matrix and coding. Every property is plain, so it survives any export.</summary>
public sealed class Sketch
{
    internal Sketch(string id, byte[] bytes, SketchOrigin origin) => (Id, Bytes, Origin) = (id, bytes, origin);

    public string Id { get; }

    /// <summary>Base64; empty for a blank row, which matches nothing.</summary>
    public string Code => Convert.ToBase64String(Bytes);

    public int ByteCount => Bytes.Length;

    public string Coding => Origin.Coding.Kind.ToString();

    /// <summary>Bits for each projection; 0 for Mixed, in which they differ.</summary>
    public int Bits => Origin.Coding.Bits;

    public double? BinWidth => Origin.Coding.BinWidth;

    public int ProjectionCount => Origin.ProjectionCount;

    public long Seed => Origin.Seed;

    public string MatrixKind => Origin.MatrixKind.ToString();

    public string MatrixFingerprint => Origin.Fingerprint;

    /// <summary>The kind of row and its columns.</summary>
    public string RowLayout => Origin.LayoutText;

    public int SketchFormat => SketchOrigin.FormatOf(Coding);

    internal byte[] Bytes { get; }

    internal SketchOrigin Origin { get; }

    public override string ToString() => $"{Coding} sketch of {Id}";
}
