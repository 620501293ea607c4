using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Projections;

/// <summary>Points that rows gather round, and the search for a unit row's nearest.</summary>
internal sealed class Centroids
{
    private readonly PackedMatrix _packed;
    private readonly float[] _squares;

    public Centroids(float[] values, int dimension)
    {
        Rows = VectorBatch.Dense(values, dimension);
        _packed = new PackedMatrix(values, dimension);
        _squares = [.. Enumerable.Range(0, Count).Select(i => PortableMath.Dot(Rows.Values(i), Rows.Values(i)))];
    }

    public VectorBatch Rows { get; }

    public int Count => Rows.Count;

    /// <summary>Writes each row's dot product with each centroid.</summary>
    public void Dots(VectorBatch rows, int start, int count, Span<float> dots) => _packed.Project(rows, start, count, dots);

    /// <summary>The nearest centroid, and the first on a tie, from one row's dot products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Nearest(ReadOnlySpan<float> dots, out float squaredDistance)
    {
        int nearest = 0;
        float least = float.MaxValue;
        for (int i = 0; i < _squares.Length; i++)
        {
            float distance = _squares[i] - (2 * dots[i]);
            if (distance < least)
            {
                (nearest, least) = (i, distance);
            }
        }

        squaredDistance = Math.Max(0, 1 + least);
        return nearest;
    }
}
