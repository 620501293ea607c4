using SignFull.Core.Estimators;

namespace SignFull.Core.Storage;

/// <summary>What makes a record a duplicate. It is saved so that a batch that comes again gets the same answer.</summary>
/// <param name="Keeper">The keeper's index.</param>
/// <param name="StandardError">0 where the similarity is exact.</param>
internal sealed record Link(int Keeper, double Similarity, double StandardError)
{
    private const double OneSigma = 0.6827;

    /// <summary>At an estimate of 1 the variance formula gives 0, which would claim that the rows are equal; the interval does not.</summary>
    public static Link Estimated(int keeper, double raw, Estimator estimator)
    {
        double similarity = Math.Clamp(raw, -1, 1), error = estimator.StandardError(raw);
        if (error == 0)
        {
            (double lower, double upper) = estimator.Interval(raw, OneSigma);
            error = upper - lower;
        }

        return new(keeper, similarity, error);
    }
}
