using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignFull.Core.Projections.Levels;

/// <summary>The bits of a code that choose one direction's level.</summary>
/// <param name="Position">Of the lowest bit, counted from the low bit of the first byte.</param>
/// <param name="Levels">Rising, and then padded to fill a register.</param>
internal readonly record struct LevelField(int Position, int Bits, float[] Levels)
{
    private const int RegisterFloats = 16;

    /// <summary>Fields one after another that share their levels, of which there are a power of two.</summary>
    public static LevelField[] Run(int position, int count, float[] levels)
    {
        int bits = BitOperations.Log2((uint)levels.Length);
        float[] padded = [.. levels, .. new float[Math.Max(RegisterFloats - levels.Length, 0)]];
        return [.. Enumerable.Range(0, count).Select(i => new LevelField(position + (i * bits), bits, padded))];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Read(ReadOnlySpan<byte> code)
    {
        int pair = code[Position >> 3] | (code[(Position + Bits - 1) >> 3] << 8);
        return Levels[(pair >> (Position & 7)) & ((1 << Bits) - 1)];
    }

    /// <summary>The field's bits must be clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(Span<byte> code, int level)
    {
        int pair = level << (Position & 7);
        code[Position >> 3] |= (byte)pair;
        code[(Position + Bits - 1) >> 3] |= (byte)(pair >> 8);
    }

    /// <summary>The number of the level nearest to a value, and the higher on a tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Nearest(float value)
    {
        int level = 0;
        for (int half = 1 << (Bits - 1); half > 0; half >>= 1)
        {
            level += half & -(Levels[level + half - 1] + Levels[level + half] <= 2 * value ? 1 : 0);
        }

        return level;
    }
}
