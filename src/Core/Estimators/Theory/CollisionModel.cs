using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

/// <summary>Collision for the coding paper's schemes: with P the chance that two cells agree, V = P (1 - P) / P'(rho)^2.</summary>
internal sealed class CollisionModel(Coding coding) : ErrorModel
{
    public override bool IsClosedForm => coding.Kind == CodingKind.UniformOffset;

    public override bool IsBinomial => true;

    public override Moments At(Angle angle)
    {
        if (angle.Sigma < 1e-12 && (angle.Rho > 0 || !IsClosedForm))
        {
            return new(0, Miss: angle.Rho > 0 ? 0 : 1);
        }

        (double hit, double slope) = IsClosedForm ? WithOffset(coding.BinWidth!.Value, angle) : WithBorders(coding.Cells, angle);
        return new(hit * (1 - hit) / (slope * slope), Miss: 1 - hit);
    }

    public override double Bias(double rho, int projectionCount) => CollisionBias.Of(coding, projectionCount, rho);

    private static (double Hit, double Slope) WithOffset(double width, Angle angle)
    {
        double t = width / Math.Sqrt(2 * angle.Gap), drop = (StandardNormal.Peak - StandardNormal.Density(t)) / t;
        return (1 - (2 * StandardNormal.Tail(t)) - (2 * drop), drop / angle.Gap);
    }

    private static (double Hit, double Slope) WithBorders(Quantizer cells, Angle angle)
    {
        double hit = 0, total = 0, slope = 0;
        foreach ((double y, double weight) in Quadrature.Points(cells, cells, angle))
        {
            int cell = cells.CellOf(y);
            CellChance given = Quadrature.Between(cells.Lower(cell), cells.Upper(cell), y, angle);
            hit += weight * given.Chance;
            slope += weight * given.Slope;
            total += weight;
        }

        // Dividing by the total keeps the rule's own small error out of 1 - hit.
        return (hit / total, slope / (angle.Sigma * angle.Sigma));
    }
}
