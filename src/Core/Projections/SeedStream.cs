using SignFull.Core.Common;

namespace SignFull.Core.Projections;

/// <summary>The independent streams of random bits that one seed gives. Saved sketches depend on these numbers.</summary>
internal enum SeedStream
{
    Windows = 0,
    Quantiles = 1,
    Signs = 2,
    Rotations = 3,
    Training = 4,
}

internal static class SeedStreams
{
    public static ulong Key(this SeedStream stream, long seed) => Mix.At(Mix.Scramble((ulong)seed), (ulong)stream);
}
