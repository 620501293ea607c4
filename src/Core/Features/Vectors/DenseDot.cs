using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SignFull.Core.Features.Vectors;

/// <summary>
/// The dot product behind exact cosines, which stores save. Element i goes to running sum i mod 32 on every
/// processor, where a library's sums follow the register width. Elements past the last whole 32 are added in order.
/// </summary>
internal static class DenseDot
{
    private const int Sums = 32;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        int whole = left.Length - (left.Length % Sums);
        ReadOnlySpan<Vector256<float>> x = MemoryMarshal.Cast<float, Vector256<float>>(left[..whole]);
        ReadOnlySpan<Vector256<float>> y = MemoryMarshal.Cast<float, Vector256<float>>(right[..whole]);
        Vector256<float> a = default, b = default, c = default, d = default;
        for (int i = 0; i < x.Length; i += 4)
        {
            a += x[i] * y[i];
            b += x[i + 1] * y[i + 1];
            c += x[i + 2] * y[i + 2];
            d += x[i + 3] * y[i + 3];
        }

        Vector256<float> eight = (a + b) + (c + d);
        Vector128<float> four = eight.GetLower() + eight.GetUpper();
        double sum = ((double)four[0] + four[1]) + ((double)four[2] + four[3]);
        for (int i = whole; i < left.Length; i++)
        {
            sum += (double)left[i] * right[i];
        }

        return sum;
    }
}
