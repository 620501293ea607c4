using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>How one column behaves among some pairs of a file. Few pairs leave it near what is usual.</summary>
/// <param name="Shares">By <see cref="Agreement"/>, of the pairs that have both values.</param>
/// <param name="Likeness">The mean of <see cref="Comparison.Likeness"/>.</param>
/// <param name="Conflicts">The share in which each side has a number or code that the other lacks.</param>
internal sealed record ColumnHabits(float[] Shares, float Likeness, float Conflicts)
{
    public const int Levels = (int)Agreement.Conflict + 1;

    private const float PriorPairs = 12;

    public static ColumnHabits UsualAmongMatches { get; } =
        new([0, 0.62f, 0.1f, 0.04f, 0.05f, 0.02f, 0.05f, 0.04f, 0.06f, 0.02f], 0.82f, 0.05f);

    public static ColumnHabits UsualAmongOthers { get; } =
        new([0, 0.2f, 0.04f, 0.02f, 0.02f, 0.02f, 0.06f, 0.14f, 0.45f, 0.05f], 0.35f, 0.25f);

    /// <summary>These habits, moved towards what some pairs show.</summary>
    public ColumnHabits After(int column, IEnumerable<(ComparedPair Pair, float Weight)> pairs)
    {
        double[] counts = Array.ConvertAll(Shares, share => (double)share * PriorPairs);
        (double total, double likeness, double conflicts) = (PriorPairs, Likeness * PriorPairs, Conflicts * PriorPairs);
        foreach ((ComparedPair pair, float weight) in pairs)
        {
            ref readonly Comparison comparison = ref pair.Columns[column];
            if (comparison.Agreement != Agreement.Blank)
            {
                counts[(int)comparison.Agreement] += weight;
                total += weight;
                likeness += weight * comparison.Likeness;
                conflicts += weight * Math.Max(comparison[Clue.NumberConflict], comparison[Clue.CodeConflict]);
            }
        }

        return new(Array.ConvertAll(counts, count => (float)(count / total)), (float)(likeness / total),
            (float)(conflicts / total));
    }

    /// <summary>In bits, how much commoner an agreement is here than elsewhere.</summary>
    public float Surprise(Agreement agreement, ColumnHabits usual) =>
        agreement == Agreement.Blank ? 0 : Bits.Log2(Shares[(int)agreement] / usual.Shares[(int)agreement]);
}
