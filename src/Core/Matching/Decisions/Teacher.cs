using SignFull.Core.Matching.Scoring;

namespace SignFull.Core.Matching.Decisions;

/// <summary>
/// Fits <see cref="Lessons"/> to answers by Bayesian logistic regression around the model's own log-odds. Each
/// answer may be a slip, so one that the others contradict counts for little.
/// </summary>
internal static class Teacher
{
    private const double Ln2 = 0.6931471805599453;
    private const double Slips = 0.06;
    private const int Rounds = 12;
    private const double MostLeniency = 1.2;

    /// <summary>A file is taken to have so many sure matches more, since a few doubtful pairs say little of it.</summary>
    private const int PriorPairs = 10;

    /// <param name="answers">Each pair has its log-odds before any lessons.</param>
    /// <param name="earlier">What was learned before, which these answers correct.</param>
    /// <param name="leniency">See <see cref="Leniency"/>.</param>
    public static Lessons Teach(IReadOnlyList<(Pair Pair, bool IsSame)> answers, Lessons earlier, double leniency = 0)
    {
        var lessons = new Lessons([.. earlier.Weights], earlier.AnswerCount + answers.Count);
        for (int round = 0; round < 2 * Rounds && answers.Count > 0; round++)
        {
            // Allowing for slips from the start would write off every answer that surprises the model.
            double slips = round < Rounds ? 0 : Slips;
            var belief = new Belief(Spreads());
            double Pull(double spread, int term) => (earlier.Weights[term] - lessons.Weights[term]) / (spread * spread);
            double[] slope = [.. Spreads().Select(Pull)];
            foreach ((Pair pair, bool isSame) in answers.Where(answer => CanTeach(answer.Pair)))
            {
                double chance = Bits.ToProbability(pair.LogOdds + lessons.Correction(pair) - leniency);
                double agreed = isSame ? chance : 1 - chance;
                double trust = (1 - slips) * agreed / (((1 - slips) * agreed) + (slips * (1 - agreed)));
                double pull = Ln2 * (trust - agreed) * (isSame ? 1 : -1);
                (int Term, double Amount)[] terms = TermsOf(pair);
                Array.ForEach(terms, term => slope[term.Term] += pull * term.Amount);
                belief.Observe(terms, Ln2 * Ln2 * Math.Max(chance * (1 - chance), 0.1));
            }

            double[] step = belief.Times(slope.Select((amount, term) => (term, amount)).ToArray());
            for (int term = 0; term < step.Length; term++)
            {
                lessons.Weights[term] += step[term];
            }
        }

        return lessons;
    }

    /// <summary>
    /// The bits by which taught odds are left above those that the answers show. A run with an F1 of F does best to
    /// take every pair with a chance over F / 2, so exact odds and a cut at a half would lose most of the matches of a
    /// doubtful file. F is what the pairs' own odds expect, and in most files it is near 1 and this near 0.
    /// </summary>
    public static double Leniency(Pair[] untaught)
    {
        (double right, double foundAndTrue) = (PriorPairs, 2 * PriorPairs);
        foreach (Pair pair in untaught)
        {
            double chance = Bits.ToProbability(pair.LogOdds);
            right += pair.LogOdds >= 0 ? chance : 0;
            foundAndTrue += chance + (pair.LogOdds >= 0 ? 1 : 0);
        }

        return Math.Min(-Bits.FromProbability(right / foundAndTrue), MostLeniency);
    }

    public static (int Term, double Amount)[] TermsOf(Pair pair) =>
        Lessons.TermsOf(pair, new (int, double)[Lessons.MaxTerms]).ToArray();

    /// <summary>What an answer about a pair with this chance tells of its log-odds, as an inverse variance.</summary>
    public static double Precision(double chance) => Ln2 * Ln2 * chance * (1 - chance);

    /// <summary>In bits, how far each lesson is thought to lie from 0 before any answer.</summary>
    public static double[] Spreads() => [.. Enumerable.Range(0, Lessons.Count).Select(term => term switch
    {
        Lessons.Always => 1.8,
        Lessons.OddsSlope => 0.15,
        Lessons.CosineSlope => 3,
        Lessons.CrowdSlope => 0.8,
        _ => 1,
    })];

    // Whoever joins two rows that have nothing in common knows something that the columns do not show.
    private static bool CanTeach(Pair pair) =>
        !pair.Pattern.IsSettled && (pair.LogOdds > Rivals.Floor || pair.Similarity >= MatchModel.ScanRadius);
}
