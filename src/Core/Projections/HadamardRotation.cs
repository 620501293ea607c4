using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Projections.Kernels;

namespace SignFull.Core.Projections;

/// <summary>
/// A random rotation in d log d steps. Each round shuffles the features, flips their signs, and applies a
/// Walsh-Hadamard transform to each power of two in d (784 = 512 + 256 + 16), so nothing is padded.
/// Each lane of a register carries one row, so the width cannot change a result.
/// </summary>
internal sealed class HadamardRotation : IProjector
{
    private const int RoundCount = 4;

    private readonly int _projectionCount;
    private readonly int _dimension;

    /// <summary>Four rounds for each rotation. More projections than dimensions take several rotations.</summary>
    private readonly Round[] _rounds;

    public HadamardRotation(int projectionCount, long seed, int dimension)
    {
        (_projectionCount, _dimension) = (projectionCount, dimension);
        _rounds = new Round[(projectionCount + dimension - 1) / dimension * RoundCount];
        for (int i = 0; i < _rounds.Length; i++)
        {
            _rounds[i] = new Round(dimension, Mix.At(SeedStream.Rotations.Key(seed), (ulong)i));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Project(VectorBatch rows, int start, int count, Span<float> y)
    {
        int lanes = Vector<float>.Count, size = _dimension * lanes;
        float scale = MathF.Sqrt(_dimension);
        using var scratch = new AlignedFloats(3 * size);
        Span<float> input = scratch.Span[..size], even = scratch.Span.Slice(size, size), odd = scratch.Span[(2 * size)..];
        input.Clear();
        for (int first = 0; first < count; first += lanes)
        {
            int used = Math.Min(lanes, count - first);
            for (int lane = 0; lane < used; lane++)
            {
                rows.CopyDense(start + first + lane, even[.._dimension]);
                for (int i = 0; i < _dimension; i++)
                {
                    input[(i * lanes) + lane] = even[i];
                }
            }

            for (int column = 0, round = 0; column < _projectionCount; column += _dimension, round += RoundCount)
            {
                _rounds[round].Apply(input, even);
                _rounds[round + 1].Apply(even, odd);
                _rounds[round + 2].Apply(odd, even);
                _rounds[round + 3].Apply(even, odd);
                for (int lane = 0; lane < used; lane++)
                {
                    Span<float> target = y.Slice(((first + lane) * _projectionCount) + column, Math.Min(_dimension, _projectionCount - column));
                    for (int j = 0; j < target.Length; j++)
                    {
                        target[j] = odd[(j * lanes) + lane] * scale;
                    }
                }
            }
        }
    }

    private sealed class Round
    {
        private readonly int[] _order;

        /// <summary>A random sign over the square root of the block's length.</summary>
        private readonly float[] _factors;

        public Round(int dimension, ulong key)
        {
            _order = Shuffle.Order(dimension, Mix.At(key, 0));
            _factors = new float[dimension];
            for (int first = 0, length; first < dimension; first += length)
            {
                length = BlockLength(dimension - first);
                for (int i = first; i < first + length; i++)
                {
                    _factors[i] = ((long)Mix.At(key, (ulong)i + 1) < 0 ? -1 : 1) / MathF.Sqrt(length);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Apply(ReadOnlySpan<float> source, Span<float> target)
        {
            ReadOnlySpan<Vector<float>> from = MemoryMarshal.Cast<float, Vector<float>>(source);
            Span<Vector<float>> to = MemoryMarshal.Cast<float, Vector<float>>(target);
            for (int i = 0; i < to.Length; i++)
            {
                to[i] = from[_order[i]] * _factors[i];
            }

            for (int length; !to.IsEmpty; to = to[length..])
            {
                length = BlockLength(to.Length);
                for (int gap = 1; gap < length; gap *= 2)
                {
                    // Steps through the indices whose gap bit is clear.
                    for (int i = 0; i < length; i = (i + gap + 1) & ~gap)
                    {
                        Vector<float> low = to[i], high = to[i + gap];
                        to[i] = low + high;
                        to[i + gap] = low - high;
                    }
                }
            }
        }

        private static int BlockLength(int remaining) => 1 << BitOperations.Log2((uint)remaining);
    }
}
