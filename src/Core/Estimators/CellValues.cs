using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SignFull.Core.Codings;

namespace SignFull.Core.Estimators;

/// <summary>
/// A number for each projection and each value that its bits can take, at first 0. They lie in runs of eight
/// projections, with one vector for each cell, so that work on all the cells of a projection needs no shuffle.
/// </summary>
internal readonly struct CellValues(Codec codec)
{
    public const int Run = 8;

    private readonly int _bits = codec.Coding.Bits;
    private readonly float[] _values = new float[((codec.ProjectionCount + Run - 1) & -Run) << codec.Coding.Bits];

    public int Runs => (_values.Length >> _bits) / Run;

    /// <summary>Run after run. What pads the last stays 0.</summary>
    public ReadOnlySpan<float> All => _values;

    public ref float this[int projection, int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _values[((projection & -Run) << _bits) + (cell * Run) + (projection & (Run - 1))];
    }

    /// <summary>By cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector256<float>> OfRun(int run) =>
        MemoryMarshal.Cast<float, Vector256<float>>(_values.AsSpan((run * Run) << _bits, Run << _bits));
}
