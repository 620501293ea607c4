namespace SignFull.Core.Common;

/// <summary>Functions made of exactly rounded operations, since those of the C library differ between platforms in the last bit.</summary>
internal static class PortableMath
{
    /// <summary>The natural logarithm of a positive number: ln m = 2 atanh((m - 1) / (m + 1)), for m in [1, 2).</summary>
    public static double Log(double value)
    {
        int exponent = Math.ILogB(value);
        double mantissa = Math.ScaleB(value, -exponent), z = (mantissa - 1) / (mantissa + 1), series = 0;
        for (int odd = 21; odd > 0; odd -= 2)
        {
            series = (series * z * z) + (1.0 / odd);
        }

        return (2 * z * series) + (exponent * 0.6931471805599453);
    }
}
