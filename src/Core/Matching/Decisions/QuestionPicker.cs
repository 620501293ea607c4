using SignFull.Core.Common;

namespace SignFull.Core.Matching.Decisions;

/// <summary>
/// Picks the pairs whose answers would do most to settle the other doubtful pairs. Each pick narrows the belief
/// as if it had been answered, so the next is of another kind.
/// </summary>
internal static class QuestionPicker
{
    public const int PoolSize = 1200;

    private const int MaxTried = 300;

    /// <param name="verdicts">With the answers so far.</param>
    /// <param name="skipped">The keys of pairs not to ask about.</param>
    /// <returns>Each pair with its worth: the share of the doubt that is left which its answer would remove.</returns>
    public static IEnumerable<(Pair Pair, double Worth)> Pick(Verdicts verdicts, IEnumerable<ulong>? skipped = null)
    {
        HashSet<ulong> closed = [.. verdicts.Answers.Select(answer => answer.Key), .. skipped ?? []];
        var belief = new Belief(Teacher.Spreads());
        var taught = verdicts.Answers.Where(answer => answer.Teaches).Select(answer => verdicts.IndexOf(answer.Key));
        foreach (int at in taught.Where(at => at >= 0))
        {
            Pair untaught = verdicts.Untaught[at];
            belief.Observe(Teacher.TermsOf(untaught), Teacher.Precision(Softened(verdicts.Teach(untaught).LogOdds)));
        }

        List<Doubt> pool = Draw(verdicts, closed), open = [.. pool];
        var used = new HashSet<int>();
        while (open.Count > 0)
        {
            bool IsFresh(Doubt doubt) => !used.Contains(doubt.Pair.Row) && !used.Contains(doubt.Pair.EarlierRow);
            (Doubt best, double gain) = (open.Exists(IsFresh) ? open.Where(IsFresh) : open).Take(MaxTried)
                .Select(doubt => (doubt, Gain: Gain(doubt, pool, belief))).MaxBy(tried => tried.Gain);
            double all = pool.Sum(doubt => doubt.Weight * Belief.Dot(doubt.Terms, belief.Times(doubt.Terms)));
            yield return (best.Pair, gain / Math.Max(all, 1e-12));

            belief.Observe(best.Terms, best.Precision);
            open.Remove(best);
            used.UnionWith([best.Pair.Row, best.Pair.EarlierRow]);
        }
    }

    // The model may be off by a few bits, so a pair is more doubtful than its own odds say.
    private static double Softened(float logOdds) => Bits.ToProbability(logOdds / 1.5);

    /// <summary>
    /// A sample in which each pair's chance to be drawn goes with its doubt. It depends on the pairs alone.
    /// </summary>
    private static List<Doubt> Draw(Verdicts verdicts, HashSet<ulong> closed)
    {
        var drawn = new PriorityQueue<int, double>();
        for (int at = 0; at < verdicts.Pairs.Length; at++)
        {
            Pair pair = verdicts.Pairs[at];
            if (!pair.Pattern.IsSettled && !closed.Contains(Pair.Key(pair.Row, pair.EarlierRow)))
            {
                double luck = Mix.ToUnit(Mix.Scramble(Pair.Key(pair.Row, pair.EarlierRow))) + 1e-12;
                drawn.Enqueue(at, Teacher.Precision(Softened(pair.LogOdds)) / luck);
                _ = drawn.Count > PoolSize ? drawn.Dequeue() : 0;
            }
        }

        // Priority sampling: a pair that was drawn against the odds stands for the others like it.
        double least = drawn.Count == PoolSize && drawn.TryPeek(out _, out double priority) ? priority : 0;
        return
        [
            .. from item in drawn.UnorderedItems
               orderby item.Priority descending, item.Element
               let pair = verdicts.Pairs[item.Element]
               let precision = Teacher.Precision(Softened(pair.LogOdds))
               let terms = Teacher.TermsOf(verdicts.Untaught[item.Element])
               select new Doubt(pair, terms, precision, Math.Max(precision, least)),
        ];
    }

    /// <summary>How much an answer would take off the weighted variance of all the pool's log-odds.</summary>
    private static double Gain(Doubt asked, List<Doubt> pool, Belief belief)
    {
        double[] product = belief.Times(asked.Terms);
        double sum = 0;
        foreach (Doubt doubt in pool)
        {
            double covariance = Belief.Dot(doubt.Terms, product);
            sum += doubt.Weight * covariance * covariance;
        }

        return sum * asked.Precision / (1 + (asked.Precision * Belief.Dot(asked.Terms, product)));
    }

    private sealed record Doubt(Pair Pair, (int Term, double Amount)[] Terms, double Precision, double Weight);
}
