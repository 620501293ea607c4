using SignFull.Core.Codings;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>d log P(stored cell, query cell) / dz at each node of the grid, computed when first asked for.</summary>
internal sealed class PairScores(Coding stored, Coding query)
{
    private readonly LazyTable<double[]> _tables = new(FisherGrid.Count);

    /// <summary>Whether both sides have the same cells, so that equal codes mean a cosine of 1.</summary>
    public bool IsSquare => stored == query;

    /// <summary>Indexed by <see cref="RowStart"/> plus the stored cell.</summary>
    public double[] this[int node] => _tables.Get(node, this, static (scores, at) => scores.Compute(FisherGrid.Node(at)));

    public int RowStart(int queryCell) => queryCell << stored.Bits;

    private double[] Compute(Angle angle)
    {
        Quantizer x = stored.Cells, y = query.Cells;
        var pairs = new PairTable(x, y, angle);
        var table = new double[1 << (stored.Bits + query.Bits)];
        for (int j = 0; j < y.Count; j++)
        {
            for (int i = 0; i < x.Count; i++)
            {
                // Too far out to integrate, log P is about -d^2 / 2 for cells d deviations apart.
                double apart = (x.Level(i) - (angle.Rho * y.Level(j))) / angle.Sigma;
                table[RowStart(j) + i] = pairs.Chance[i, j] > 0 ? pairs.Slope[i, j] / pairs.Chance[i, j] : -angle.Rho * apart * apart;
            }
        }

        return table;
    }
}
