namespace SignFull.Core.Common;

internal static partial class ErrorId
{
    /// <summary>The estimator does not exist for this coding and kind of query.</summary>
    public const string UnsupportedEstimator = nameof(UnsupportedEstimator);
}
