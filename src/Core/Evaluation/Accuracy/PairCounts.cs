namespace SignFull.Core.Evaluation;

/// <summary>How many pairs were found, how many of those are right, and how many there are to find. A share of nothing is null.</summary>
internal readonly record struct PairCounts(long Found, long Right, long Expected)
{
    public double? Precision => Share(Right, Found);

    public double? Recall => Share(Right, Expected);

    public double? F1 => Share(2 * Right, Found + Expected);

    private static double? Share(long part, long whole) => whole > 0 ? (double)part / whole : null;
}
