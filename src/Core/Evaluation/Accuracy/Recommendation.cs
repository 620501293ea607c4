using static System.FormattableString;

namespace SignFull.Core.Evaluation;

/// <summary>What to do, in plain words, given what was measured.</summary>
internal static class Recommendation
{
    // A gain in F1 below this is as likely to be chance.
    private const double LeastGain = 0.01;
    private const double GoodF1 = 0.95, GoodPairShare = 0.95, GoodRecallAtK = 0.9;
    private const int EnoughPairs = 50;

    /// <summary>The default, unless another setting does clearly better; null if none finds a true pair.</summary>
    public static GroupingResult? Choose(IReadOnlyList<GroupingResult> results)
    {
        GroupingResult? best = GroupingScorer.Best(results), usual = results.FirstOrDefault(result => result.IsDefault);
        return best?.Pairs.F1 - usual?.Pairs.F1 < LeastGain ? usual : best;
    }

    /// <param name="usualOptions">What asks Find-NearDuplicate for the method that the default result has.</param>
    public static IEnumerable<string> ForGroups(IReadOnlyList<GroupingResult> results, string usualOptions)
    {
        long truePairs = results[0].Pairs.Expected;
        if (Choose(results) is not { } chosen)
        {
            yield return truePairs == 0
                ? "No two rows have the same label, so no setting can be recommended. "
                    + "Label some true duplicates, and measure again."
                : "No setting finds any of the true pairs. "
                    + "Name the columns that identify a row with -Property, and measure again.";
            yield break;
        }

        string options = chosen.IsDefault ? usualOptions
            : chosen.MinimumProbability is { } least ? Invariant($"-MinimumProbability {least}")
            : Invariant($"-Threshold {chosen.Threshold}");
        string advice = options.Length == 0
            ? "Keep the default settings of Find-NearDuplicate."
            : $"Run Find-NearDuplicate with {options}.";
        yield return $"{advice} It then {Outcome(chosen.Pairs)}.";
        if (chosen.IsDefault)
        {
            yield return "No other setting that was tried does clearly better.";
        }
        else if (results.FirstOrDefault(result => result.IsDefault) is { } usual)
        {
            string setting = usualOptions.Length == 0 ? "By default" : $"With {usualOptions} alone";
            yield return $"{setting} it {Outcome(usual.Pairs)}.";
        }

        if (chosen.MinimumProbability is not null && chosen.Pairs.F1 < GoodF1)
        {
            yield return "To do better, answer twenty questions with Read-MatchDecision, and give the answers to -Decision.";
        }

        if (truePairs < EnoughPairs)
        {
            yield return Invariant($"This rests on few true pairs ({truePairs}), so take it as a rough guide.");
        }
    }

    /// <summary>
    /// The smallest sketch that does the job: telling pairs apart where there are any, else finding the nearest rows.
    /// </summary>
    public static IEnumerable<string> ForSketches(IReadOnlyList<TrialResult> results, int top)
    {
        TrialResult[] withPairs = [.. results.Where(result => result.Pairs.Expected > 0)];
        bool byPairs = withPairs.Length > 0;
        double Score(TrialResult result) =>
            byPairs ? Math.Min(result.Pairs.Precision ?? 0, result.Pairs.Recall ?? 0) : result.Errors.RecallAtK;

        // A sketch is as good as it is at the hardest threshold. Sign-sign is there only to be compared with.
        IEnumerable<TrialResult> offered = (byPairs ? withPairs : results)
            .Where(result => !result.Trial.IsSignSign || results.All(other => other.Trial.IsSignSign));
        TrialResult[] worst = [.. offered.GroupBy(result => result.Trial).Select(same => same.MinBy(Score)!)];
        TrialResult? enough = worst.Where(result => Score(result) >= (byPairs ? GoodPairShare : GoodRecallAtK))
            .MinBy(result => (result.ByteCount, -Score(result)));
        TrialResult chosen = enough ?? worst.MaxBy(result => (Score(result), -result.ByteCount))!;

        string sketch = Invariant($"{chosen.Trial.ProjectionCount:N0} projections with {chosen.Trial.Method}, ")
            + Invariant($"at {chosen.ByteCount:N0} bytes a row");
        string outcome = byPairs
            ? Invariant($"At a cosine of {chosen.Threshold} it {Outcome(chosen.Pairs)}.")
            : Invariant($"A search with it returns {Percent(chosen.Errors.RecallAtK)} of the true {top} nearest rows.");
        yield return enough is not null
            ? $"Use {sketch}: it is the smallest sketch tried that loses little. {outcome}"
            : $"Every sketch tried loses a good deal, so try a larger -ProjectionCount. The best is {sketch}. {outcome}";
    }

    private static string Outcome(PairCounts pairs) => pairs.Found == 0
        ? "finds no pairs"
        : $"finds {Percent(pairs.Recall)} of the true pairs, "
            + $"and {Percent(pairs.Precision)} of the pairs that it finds are right";

    // Rounded down, so that 100% means all.
    private static string Percent(double? share) => Invariant($"{Math.Floor((100 * share ?? 0) + 1e-9)}%");
}
