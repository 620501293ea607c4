using SignFull.Core.Estimators;

namespace SignFull.Core.Storage;

/// <summary>All that a store knows of a row besides its sketch.</summary>
/// <param name="Run">Counts the writes to the store; says which gave the row its present content.</param>
/// <param name="GroupKey">The hash of its -GroupBy values.</param>
/// <param name="Kept">In the order of <see cref="StoreSettings.KeptColumns"/>; null where the row had no such column.</param>
internal sealed record StoredRecord(string Id, int Run, bool IsBlank, ulong GroupKey, string?[] Kept)
{
    /// <summary>Null for a keeper.</summary>
    public Link? Link { get; init; }
}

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
