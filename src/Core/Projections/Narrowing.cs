using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Projections;

/// <summary>
/// Hashes rows of any width into <see cref="Width"/> numbers, so that a trained matrix for them has a bounded size.
/// Each feature is added with random signs to one place in each quarter. Saved sketches depend on every bit.
/// </summary>
internal static class Narrowing
{
    public const int Width = TrainedModel.MaxDimension;

    /// <summary>A cosine p moves by (1 - p^2) / sqrt(Width), which is at most this times sqrt(1 - p).</summary>
    public const float ErrorScale = 1.09f / 64;

    private const int Parts = 4;
    private const int PartWidth = Width / Parts;
    private const ulong Key = 0x6E6172726F77;

    /// <summary>Unit rows. A dense row and its sparse twin give the same floats.</summary>
    public static VectorBatch Apply(VectorBatch rows, int start, int count)
    {
        float[] values = new float[count * Width];
        for (int row = 0; row < count; row++)
        {
            Apply(rows.Features(start + row), rows.Values(start + row), values.AsSpan(row * Width, Width));
        }

        return VectorBatch.Dense(count, Width, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(ReadOnlySpan<uint> features, ReadOnlySpan<float> values, Span<float> narrow)
    {
        for (int i = 0; i < values.Length; i++)
        {
            ulong bits = Mix.At(Key, features.IsEmpty ? (uint)i : features[i]);
            for (int part = 0; part < Parts; part++, bits >>= 16)
            {
                float sign = 1 - (int)((bits >> 14) & 2);
                narrow[(part * PartWidth) + (int)(bits % PartWidth)] += sign * values[i];
            }
        }

        TensorPrimitives.Divide(narrow, MathF.Sqrt(Math.Max(PortableMath.Dot(narrow, narrow), 1e-20f)), narrow);
    }
}
