using SignFull.Core.Common;
using SignFull.Core.Features;

namespace SignFull.Core.Grouping;

internal readonly record struct Neighbor(int Row, double Similarity);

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
                _neighbors[_starts[pair.Row + 1]++] = new(pair.EarlierRow, pair.Similarity);
                _neighbors[_starts[pair.EarlierRow + 1]++] = new(pair.Row, pair.Similarity);
            }
        }
    }

    public ReadOnlySpan<Neighbor> this[int row] => _neighbors.AsSpan(_starts[row].._starts[row + 1]);

    /// <summary>Keeps the proposed pairs, each (row &lt;&lt; 32 | earlier row) and in order, whose exact cosine meets the threshold.</summary>
    public static NeighborGraph Confirm(int rowCount, List<ulong> proposed, RowVectors vectors, double threshold, Work work)
    {
        const int Step = 512;
        var confirmed = new Pair[(proposed.Count + Step - 1) / Step][];
        work.For(confirmed.Length, () => new List<Pair>(), (part, pairs) =>
        {
            pairs.Clear();
            (int Row, RowVector Vector) current = (-1, default);
            for (int i = part * Step; i < Math.Min(proposed.Count, (part + 1) * Step); i++)
            {
                (int row, int earlier) = ((int)(proposed[i] >> 32), (int)proposed[i]);
                if (row != current.Row)
                {
                    current = (row, vectors.Of(row));
                }

                double similarity = current.Vector.Cosine(vectors.Of(earlier));
                if (similarity >= threshold)
                {
                    pairs.Add(new(row, earlier, similarity));
                }
            }

            confirmed[part] = [.. pairs];
        }, "Confirming pairs");
        return new NeighborGraph(rowCount, confirmed);
    }
}
