using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

/// <summary>Mle for any fixed borders: V is 1 over Fisher's information.</summary>
/// <param name="query">Null for a full-precision query.</param>
internal sealed class LikelihoodModel(Quantizer stored, Quantizer? query) : ErrorModel
{
    public override Moments At(Angle angle)
    {
        if (angle.Sigma == 0)
        {
            return new(0);
        }

        double information = 0;
        void Add(double weight, double chance, double slope) => information += chance > 0 ? weight * slope * slope / chance : 0;
        if (query is null)
        {
            Quadrature.ForEachCell(stored, null, angle, (_, weight, _, _, given) => Add(weight, given.Chance, given.Slope));
        }
        else
        {
            var pairs = new PairTable(stored, query, angle);
            for (int i = 0; i < stored.Count; i++)
            {
                for (int j = 0; j < query.Count; j++)
                {
                    Add(1, pairs.Chance[i, j], pairs.Slope[i, j]);
                }
            }
        }

        // The information is about z, and d rho / dz = sigma^2.
        return new(Math.Pow(angle.Sigma, 4) / information);
    }
}
