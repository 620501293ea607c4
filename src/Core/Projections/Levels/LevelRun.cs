using System.Numerics;

namespace SignFull.Core.Projections.Levels;

/// <summary>Some directions that are coded alike.</summary>
/// <param name="Levels">Rising; there are 2 to 256, a power of two.</param>
/// <param name="Distortion">The mean squared error that the levels leave in one direction.</param>
internal sealed record LevelRun(int Count, float[] Levels, float Distortion)
{
    public const int MaxBits = 8;

    public int Bits => BitOperations.Log2((uint)Levels.Length);
}
