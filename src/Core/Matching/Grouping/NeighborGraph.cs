using System.Runtime.InteropServices;

namespace SignFull.Core.Matching.Grouping;

/// <summary>The other row of a <see cref="Pair"/>.</summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct Neighbor(int Row, double Similarity, float LogOdds = float.NaN)
{
    public Judgement Judgement => new(Similarity, 0, LogOdds);
}

/// <summary>Confirmed pairs, listed under both of their rows.</summary>
internal sealed class NeighborGraph
{
    private readonly int[] _starts;
    private readonly Neighbor[] _neighbors;

    public NeighborGraph(int rowCount, IReadOnlyList<Pair[]> pairs)
    {
        _starts = new int[rowCount + 2];
        foreach (Pair[] some in pairs)
        {
            foreach (Pair pair in some)
            {
                _starts[pair.Row + 2]++;
                _starts[pair.EarlierRow + 2]++;
            }
        }

        for (int i = 1; i < _starts.Length; i++)
        {
            _starts[i] = checked(_starts[i] + _starts[i - 1]);
        }

        _neighbors = new Neighbor[_starts[^1]];
        foreach (Pair[] some in pairs)
        {
            foreach (Pair pair in some)
            {
                _neighbors[_starts[pair.Row + 1]++] = new(pair.EarlierRow, pair.Similarity, pair.LogOdds);
                _neighbors[_starts[pair.EarlierRow + 1]++] = new(pair.Row, pair.Similarity, pair.LogOdds);
            }
        }
    }

    public ReadOnlySpan<Neighbor> this[int row] => _neighbors.AsSpan(_starts[row].._starts[row + 1]);
}
