using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SignFull.Core.Common;

/// <summary>Exactly rounded operations in a fixed order, where the libraries' functions differ between platforms in the last bit.</summary>
internal static class PortableMath
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>The natural logarithm of a positive number: ln m = 2 atanh((m - 1) / (m + 1)), for m in [1, 2).</summary>
    public static double Log(double value)
    {
        int exponent = Math.ILogB(value);
        double mantissa = Math.ScaleB(value, -exponent), z = (mantissa - 1) / (mantissa + 1), series = 0;
        for (int odd = 21; odd > 0; odd -= 2)
        {
            series = (series * z * z) + (1.0 / odd);
        }

        return (2 * z * series) + (exponent * Ln2);
    }

    /// <summary>The exponential, as 2^n exp(r) with |r| at most half of ln 2.</summary>
    public static double Exp(double value)
    {
        double whole = Math.Round(value / Ln2), rest = value - (whole * Ln2), series = 1;
        for (int term = 13; term > 0; term--)
        {
            series = 1 + (series * rest / term);
        }

        return Math.ScaleB(series, (int)whole);
    }

    /// <summary>A dot product in eight running sums on every processor, where TensorPrimitives.Dot follows the register width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        Vector256<float> sums = default;
        int i = 0;
        for (; i + Vector256<float>.Count <= left.Length; i += Vector256<float>.Count)
        {
            sums += Vector256.Create(left[i..]) * Vector256.Create(right[i..]);
        }

        float sum = 0;
        for (int lane = 0; lane < Vector256<float>.Count; lane++)
        {
            sum += sums[lane];
        }

        for (; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }
}
