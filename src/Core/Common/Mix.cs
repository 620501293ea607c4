using System.Runtime.CompilerServices;

namespace SignFull.Core.Common;

/// <summary>Seeded randomness from integer arithmetic alone, the same in every process and release. Saved sketches depend on it.</summary>
internal static class Mix
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    /// <summary>The SplitMix64 finalizer: a bijection in which every input bit reaches every output bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scramble(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>The value at a position in the stream that a key names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong At(ulong key, ulong position) => Scramble(key + ((position + 1) * Golden));

    /// <summary>Turns random bits into a number that is uniform on [0, 1).</summary>
    public static double ToUnit(ulong bits) => (bits >> 11) * (1.0 / (1UL << 53));
}
