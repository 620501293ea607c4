using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

/// <summary>The chance of each pair of a stored cell and a query's cell, and its derivative in z = atanh(rho).</summary>
internal sealed class PairTable
{
    public PairTable(Quantizer stored, Quantizer query, Angle angle)
    {
        Chance = new double[stored.Count, query.Count];
        Slope = new double[stored.Count, query.Count];
        Quadrature.ForEachCell(stored, query, angle, (_, weight, j, i, given) =>
        {
            // The points cover y > 0; negating both sides gives the other half.
            Chance[stored.Count - 1 - i, query.Count - 1 - j] = Chance[i, j] += weight / 2 * given.Chance;
            Slope[stored.Count - 1 - i, query.Count - 1 - j] = Slope[i, j] += weight / 2 * given.Slope;
        });
    }

    public double[,] Chance { get; }

    public double[,] Slope { get; }
}
