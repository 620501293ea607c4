using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignFull.Core.Search.Bands;

/// <summary>A row's signs under the matrix that proposes pairs: one cache line.</summary>
[InlineArray(Bits / 64)]
internal struct SignCode
{
    public const int Bits = 512;

    private ulong _word;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Distance(in SignCode a, in SignCode b) =>
        BitOperations.PopCount(a[0] ^ b[0]) + BitOperations.PopCount(a[1] ^ b[1]) + BitOperations.PopCount(a[2] ^ b[2]) + BitOperations.PopCount(a[3] ^ b[3])
        + BitOperations.PopCount(a[4] ^ b[4]) + BitOperations.PopCount(a[5] ^ b[5]) + BitOperations.PopCount(a[6] ^ b[6]) + BitOperations.PopCount(a[7] ^ b[7]);

    public static Span<byte> AsBytes(Span<SignCode> codes) => MemoryMarshal.AsBytes(codes);

    /// <summary>The share of signs in which two rows at this cosine are expected to differ.</summary>
    public static double Disagreement(double cosine) => Math.Acos(cosine) / Math.PI;

    /// <summary>The distance that a pair at the threshold exceeds with at most the given chance.</summary>
    public static int MaxDistance(double threshold, double miss) => Bits - Binomial.Least(Bits, 1 - Disagreement(threshold), miss);
}
