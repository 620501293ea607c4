using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Projections.Levels;

/// <summary>
/// The code of a matrix trained to a byte count. A row is its centroid, plus a scale times one level in each coded
/// direction, plus a part outside those directions of which only the length is kept. docs/reference/matrix-format.md
/// has the layout and the formula.
/// </summary>
internal sealed class LevelCode
{
    /// <summary>The centroid, the scale with the error, and the outside length take a byte each.</summary>
    public const int HeaderBytes = 3;

    /// <summary>
    /// The error that the levels leave in one row may exceed what is expected by this share. So much distance is not
    /// counted.
    /// </summary>
    private const float Allowance = 0.4f;

    /// <summary>What storing a squared outside length can move it by: this share of it, and this much.</summary>
    private const float OutsideShare = 0.023f;
    private const float OutsideFloor = 7e-5f;

    /// <summary>
    /// The low bits of a code's second byte choose its scale. The others say how often to double the error that is
    /// expected.
    /// </summary>
    private const int ScaleBits = 6;
    private const int MaxDoublings = 3;

    /// <summary>How many steps a scale may be raised by, for a row that the levels do not reach.</summary>
    private const int MaxRaises = 16;

    /// <summary>A row must reach its own code with its lengths this much longer, as other sums round otherwise.</summary>
    private const float SumMargin = 1 + 1e-5f;

    /// <summary>An estimate above this is given as 1, so that a row meets -Threshold 1 against itself.</summary>
    private const float NearlyOne = 1 - 1e-6f;

    private static readonly float[] Scales = [.. Steps()[64..].Where((_, step) => step % 3 == 0)];
    private static readonly float[] Outsides = [0, .. Steps()[1..]];

    /// <summary>The squared error that the levels are expected to leave in a row of scale 1.</summary>
    private readonly float _distortion;

    public LevelCode(LevelRun[] runs, float outsideWeight, float separation)
    {
        (Runs, OutsideWeight, Separation) = (runs, outsideWeight, separation);
        int position = 8 * HeaderBytes;
        foreach (LevelRun run in runs)
        {
            Fields = [.. Fields, .. LevelField.Run(position, run.Count, run.Levels)];
            position += run.Count * run.Bits;
            _distortion += run.Count * run.Distortion;
        }

        ByteCount = (position + 7) / 8;
    }

    public LevelRun[] Runs { get; }

    /// <summary>
    /// The share of two rows' outside lengths that counts as distance; under 1, since the outside parts of neighbours
    /// agree a little.
    /// </summary>
    public float OutsideWeight { get; }

    /// <summary>
    /// Residuals this far apart, as a share of their squared lengths, belong to rows that are no copies of each
    /// other.
    /// </summary>
    public float Separation { get; }

    public LevelField[] Fields { get; } = [];

    public int ByteCount { get; }

    public static int Centroid(ReadOnlySpan<byte> code) => code[0];

    public static float Scale(ReadOnlySpan<byte> code) => Scales[code[1] % (1 << ScaleBits)];

    /// <summary>The squared length of the row's residual outside the coded directions.</summary>
    public static float Outside(ReadOnlySpan<byte> code) => Outsides[code[2]];

    /// <param name="residual">The row less its centroid, in the coded directions.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Encode(int centroid, ReadOnlySpan<float> residual, ResidualLengths lengths, Span<byte> code)
    {
        code[0] = (byte)centroid;
        code[2] = Nearest(Outsides, lengths.Outside);

        // The levels are chosen for the row's length, the scale is fitted to them, and they are chosen again for it.
        (float product, float squares) = Quantize(residual, Nearest(Scales, MathF.Sqrt(lengths.Inside)), code);
        int fitted = Nearest(Scales, product / squares);

        // A row unlike the training rows is coded worse than expected, and would be at a distance from its own code.
        (float Apart, byte Header) best = (float.MaxValue, 0);
        for (int scale = fitted; scale < Math.Min(fitted + MaxRaises, Scales.Length); scale++)
        {
            (product, squares) = Quantize(residual, scale, code);
            for (int doublings = 0; doublings <= MaxDoublings; doublings++)
            {
                code[1] = (byte)(scale | (doublings << ScaleBits));
                (float length, float gain, float allowance) = Describe(code, squares);
                float apart = Apart(new(SumMargin * (lengths.Inside + length)), new(gain * product), new(allowance))[0];
                if (apart == 0)
                {
                    return;
                }

                best = apart < best.Apart ? (apart, code[1]) : best;
            }
        }

        Quantize(residual, best.Header % (1 << ScaleBits), code);
        code[1] = best.Header;
    }

    /// <summary>
    /// The estimated cosine of a coded row and a query, from the query's residual at that row's centroid. Its sums are
    /// those of the projection kernel, so that a search, which takes many rows at once, gets the same float.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Cosine(ReadOnlySpan<float> residual, ResidualLengths query, ReadOnlySpan<byte> code)
    {
        float product = 0, squares = 0;
        for (int i = 0; i < Fields.Length; i++)
        {
            float level = Fields[i].Read(code);
            product = MathF.FusedMultiplyAdd(residual[i], level, product);
            squares += level * level;
        }

        (float length, float gain, float allowance) = Describe(code, squares);
        return Cosine(query, new(gain * product), new(length), new(allowance), new(Outside(code)))[0];
    }

    /// <summary>
    /// The same for several rows. The outside parts of two rows are apart by an unknown amount: by the difference of
    /// their lengths if one is a copy of the other, and by most of their sum if not. The distance that can be seen
    /// says which.
    /// </summary>
    /// <param name="products">Of the query's residual and each row's levels, times the row's gain.</param>
    /// <param name="lengths">With the gains and allowances, from <see cref="Describe"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Cosine(ResidualLengths query,
        Vector<float> products, Vector<float> lengths, Vector<float> allowances, Vector<float> outsides)
    {
        lengths += new Vector<float>(query.Inside);
        Vector<float> inside = Apart(lengths, products, allowances);
        Vector<float> own = new(query.Outside), rounding = (OutsideShare * outsides) + new Vector<float>(OutsideFloor);
        Vector<float> ifCopy = Vector.MaxNative(Vector.Abs(own - outsides) - rounding, Vector<float>.Zero);
        Vector<float> otherness = Vector.MinNative(inside / (Separation * lengths), Vector<float>.One);
        Vector<float> outside = ifCopy + (otherness * (own + outsides - ifCopy));
        Vector<float> cosine = Vector<float>.One - (0.5f * (inside + (OutsideWeight * outside)));
        return Vector.ConditionalSelect(Vector.GreaterThan(cosine, new(NearlyOne)), Vector<float>.One, cosine);
    }

    /// <summary>
    /// A row's squared length within the coded directions; what turns a product with its levels into one with the
    /// row, since levels are shorter than the row by their error; and the squared distance that is put down to that
    /// error.
    /// </summary>
    /// <param name="squares">Of its levels, summed.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Length, float Gain, float Allowance) Describe(ReadOnlySpan<byte> header, float squares)
    {
        float scale = Scale(header), error = _distortion * (1 << (header[1] >> ScaleBits));
        return (scale * scale * (squares + error), scale * (squares + error) / squares,
            Allowance * scale * scale * error);
    }

    /// <summary>
    /// From 2^-14 up, sixteen to a doubling. Square roots are exactly rounded on every platform, and Pow is not.
    /// </summary>
    private static float[] Steps()
    {
        double step = 1.0 / (1 << 14), ratio = Math.Sqrt(Math.Sqrt(Math.Sqrt(Math.Sqrt(2))));
        float[] values = new float[256];
        for (int i = 0; i < values.Length; i++, step *= ratio)
        {
            values[i] = (float)step;
        }

        return values;
    }

    private static byte Nearest(float[] steps, float value)
    {
        int above = Array.BinarySearch(steps, value);
        above = Math.Clamp(above < 0 ? ~above : above, 1, steps.Length - 1);
        return (byte)(2 * value < steps[above - 1] + steps[above] ? above - 1 : above);
    }

    /// <summary>
    /// The squared distance between two residuals within the coded directions, from the sum of their squared lengths.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Apart(Vector<float> lengths, Vector<float> products, Vector<float> allowances) =>
        Vector.MaxNative(lengths - (2 * products) - allowances, Vector<float>.Zero);

    /// <summary>Writes the nearest levels at a scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (float Product, float Squares) Quantize(ReadOnlySpan<float> residual, int scale, Span<byte> code)
    {
        code[HeaderBytes..ByteCount].Clear();
        float product = 0, squares = 0, shrink = 1 / Scales[scale];
        for (int i = 0; i < Fields.Length; i++)
        {
            LevelField field = Fields[i];
            int level = field.Nearest(residual[i] * shrink);
            field.Write(code, level);
            product += field.Levels[level] * residual[i];
            squares += field.Levels[level] * field.Levels[level];
        }

        return (product, squares);
    }
}
