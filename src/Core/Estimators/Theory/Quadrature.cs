using MathNet.Numerics.Integration;
using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

/// <summary>One stored cell at one value of the query's projection.</summary>
/// <param name="Chance">P(cell | y).</param>
/// <param name="Slope">Its derivative in z = atanh(rho).</param>
internal readonly record struct CellChance(double Chance, double Slope);

/// <summary>
/// Expectations over the query's projection y, for codings that are symmetric about 0. Given y, the stored
/// projection is N(rho y, sigma^2), so each cell's chance is known and one dimension is left to integrate.
/// </summary>
internal static class Quadrature
{
    private const double End = 9;

    // Deviations past which a cell's chance is too small to count.
    private const double Reach = 10;

    private static readonly GaussLegendreRule Rule = new(0, 1, 8);

    public delegate void Visitor(double y, double weight, int queryCell, int cell, CellChance given);

    /// <summary>Visits every stored cell that is within reach at each point.</summary>
    public static void ForEachCell(Quantizer stored, Quantizer? query, Angle angle, Visitor visit)
    {
        foreach ((double y, double weight) in Points(stored, query, angle))
        {
            int queryCell = query?.CellOf(y) ?? 0, last = stored.CellOf((angle.Rho * y) + (Reach * angle.Sigma));
            int cell = stored.CellOf((angle.Rho * y) - (Reach * angle.Sigma));
            for (Edge lower = new(stored.Lower(cell), y, angle); cell <= last; cell++)
            {
                var upper = new Edge(stored.Upper(cell), y, angle);
                visit(y, weight, queryCell, cell, lower.To(upper));
                lower = upper;
            }
        }
    }

    public static CellChance Between(double lower, double upper, double y, Angle angle) => new Edge(lower, y, angle).To(new Edge(upper, y, angle));

    /// <summary>
    /// Gauss-Legendre points on y &gt; 0, whose weights hold twice the density. Panels end at the query's borders, and
    /// are short where rho y crosses a stored border, since near a cosine of 1 the chances there are almost steps.
    /// </summary>
    public static IEnumerable<(double Y, double Weight)> Points(Quantizer stored, Quantizer? query, Angle angle)
    {
        double rho = Math.Abs(angle.Rho), blur = angle.Sigma / rho;
        for (double from = 0, to; from < End; from = to)
        {
            to = Math.Min(from + 1, query is null ? End : query.Upper(query.CellOf(from)));
            if (blur < 0.5)
            {
                int cell = stored.CellOf(rho * from);
                double behind = from - (stored.Lower(cell) / rho), ahead = stored.Upper(cell) / rho;
                to = Math.Min(to, Math.Min(behind, ahead - from) < (Reach + 1) * blur ? from + (2 * blur) : ahead - (Reach * blur));
                to = Math.Max(to, from + 1e-12);
            }

            for (int i = 0; i < Rule.Order; i++)
            {
                double y = from + ((to - from) * Rule.GetAbscissa(i));
                yield return (y, 2 * (to - from) * Rule.GetWeight(i) * StandardNormal.Density(y));
            }
        }
    }

    /// <summary>A border as seen from one y: the smaller tail beyond it, signed, and the slope of the chance below it.</summary>
    private readonly struct Edge
    {
        private readonly bool _isAbove;
        private readonly double _tail;
        private readonly double _slope;

        public Edge(double border, double y, Angle angle)
        {
            double t = (border - (angle.Rho * y)) / angle.Sigma;
            _isAbove = t > 0;
            if (Math.Abs(t) < 40)
            {
                double density = StandardNormal.Density(t);
                _tail = (_isAbove ? -density : density) * StandardNormal.Mills(Math.Abs(t));
                _slope = density * ((angle.Rho * t) - (angle.Sigma * y));
            }
        }

        public CellChance To(Edge upper) => new((upper._isAbove == _isAbove ? 0 : 1) + (upper._tail - _tail), upper._slope - _slope);
    }
}
