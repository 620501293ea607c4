using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Projections;

namespace SignFull.Core.Matching.Decisions;

/// <summary>
/// What answers have taught: bits to add to a pair's log-odds for each thing that holds of it. They name no
/// row, so they carry over to other files.
/// </summary>
/// <param name="Weights">
/// By term: the four that every pair has, each trait, then each agreement in each place of a pattern.
/// </param>
internal sealed record Lessons(double[] Weights, int AnswerCount)
{
    public const int Always = 0, OddsSlope = 1, CosineSlope = 2, CrowdSlope = 3, FirstTrait = 4;
    public const int FirstColumn = FirstTrait + PairPattern.TraitCount;
    public const int Count = FirstColumn + (PairPattern.MaxColumns * ColumnHabits.Levels);
    public const int MaxTerms = FirstColumn + PairPattern.MaxColumns;

    public static Lessons None { get; } = new(new double[Count], 0);

    public static int TermOf(int place, Agreement agreement) =>
        FirstColumn + (place * ColumnHabits.Levels) + (int)agreement;

    /// <summary>The terms that hold of a pair, each with its amount.</summary>
    /// <param name="terms">Has room for <see cref="MaxTerms"/>.</param>
    public static Span<(int Term, double Amount)> TermsOf(Pair pair, Span<(int Term, double Amount)> terms)
    {
        int count = 0;
        terms[count++] = (Always, 1);
        terms[count++] = (OddsSlope, Soften(pair.LogOdds));
        terms[count++] = (CosineSlope, pair.Similarity - 0.6);
        terms[count++] = (CrowdSlope, pair.Crowd);
        for (int trait = 0; trait < PairPattern.TraitCount; trait++)
        {
            if (pair.Pattern.Has((Trait)trait))
            {
                terms[count++] = (FirstTrait + trait, 1);
            }
        }

        for (int place = 0; place < PairPattern.MaxColumns; place++)
        {
            if (pair.Pattern.AgreementAt(place) is not Agreement.Blank and var agreement)
            {
                terms[count++] = (TermOf(place, agreement), 1);
            }
        }

        return terms[..count];
    }

    public float Correction(Pair pair)
    {
        if (AnswerCount == 0)
        {
            return 0;
        }

        double sum = Soften(pair.LogOdds) - pair.LogOdds;
        foreach ((int term, double amount) in TermsOf(pair, stackalloc (int, double)[MaxTerms]))
        {
            sum += Weights[term] * amount;
        }

        return (float)sum;
    }

    // Odds beyond 16 to 1 say more about the training than about this user's idea of "the same".
    private static double Soften(float logOdds)
    {
        double firm = Math.Clamp(logOdds, -4, 4);
        return firm + (0.3 * (logOdds - firm));
    }
}
