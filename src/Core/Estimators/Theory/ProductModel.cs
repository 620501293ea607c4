using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

/// <summary>Linear and Normalized on Lloyd-Max levels, against a full-precision query or other levels.</summary>
internal sealed class ProductModel(EstimatorChoice choice) : ErrorModel
{
    private readonly double[] _levels = UnitLevels(choice.Stored.Cells);
    private readonly double[]? _queryLevels = choice.Query is null ? null : UnitLevels(choice.Query.Cells);

    public override bool IsBiased => choice.Biased || choice.Query is not null;

    // With a and b the two sides at variance 1, let d = (a - b)^2 / 2 and e = (a^2 + b^2) / 2 - 1. Then ab = 1 + e - d, and by the
    // delta method Normalized errs by E(d) (1 + e) - d. These equal the asymmetric paper's (11), (16), (20) and corrected (25),
    // whose terms cancel to nothing near a cosine of 1.
    public override Moments At(Angle angle)
    {
        double d1 = 0, dd = 0, de = 0, ee = 0;
        Quantizer? query = choice.Query?.Cells;
        Quadrature.ForEachCell(choice.Stored.Cells, query, angle.Acute, (y, weight, queryCell, cell, given) =>
        {
            double a = _levels[cell], b = _queryLevels?[queryCell] ?? y, p = weight * given.Chance;
            double d = (a - b) * (a - b) / 2, e = (((a * a) + (b * b)) / 2) - 1;
            d1 += p * d;
            dd += p * d * d;
            de += p * d * e;
            ee += p * e * e;
        });

        double factor = dd - (d1 * d1) + (choice.Kind == EstimatorKind.Linear ? ee - (2 * de) : d1 * ((d1 * ee) - (2 * de)));
        double correlation = query is null ? choice.Shrinkage * angle.Rho : Math.Sign(angle.Rho) * (1 - d1);
        return new(choice.Gain * choice.Gain * (factor < 1e-25 ? 0 : factor), IsBiased ? (choice.Gain * correlation) - angle.Rho : 0);
    }

    private static double[] UnitLevels(Quantizer cells) => [.. Enumerable.Range(0, cells.Count).Select(cells.UnitLevel)];
}
