using SignFull.Core.Common;

namespace SignFull.Core.Matching;

/// <summary>Evidence is counted in bits: each doubles the odds. The arithmetic is the same on every machine.</summary>
internal static class Bits
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>To four decimals, for a positive number.</summary>
    public static float Log2(float value)
    {
        int bits = BitConverter.SingleToInt32Bits(value);
        float m = BitConverter.Int32BitsToSingle((bits & 0x7FFFFF) | 0x3F800000) - 1;
        return (bits >> 23) - 127 + (m * (1.4380676f + (m * (-0.6746666f + (m * (0.3179700f - (m * 0.0813710f)))))));
    }

    public static double ToProbability(double logOdds) =>
        1 / (1 + PortableMath.Exp(-Math.Clamp(logOdds, -200, 200) * Ln2));

    public static double FromProbability(double probability) =>
        PortableMath.Log(Math.Max(probability, 1e-300) / Math.Max(1 - probability, 1e-16)) / Ln2;
}
