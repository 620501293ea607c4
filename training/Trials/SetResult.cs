using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>How some weights do on one labelled set.</summary>
/// <param name="IsLeftOut">Whether they were trained without it.</param>
/// <param name="F1">By number of right answers.</param>
/// <param name="F1WithSlips">With the most answers, of which every tenth is wrong.</param>
/// <param name="Flagged">The share of rows called duplicates when the set is cut to one row an entity.</param>
/// <param name="Calibration">For each tenth of probability that is a round number, the pairs given about that.</param>
internal sealed record SetResult(
    string Set, bool IsJoin, bool IsLeftOut, Dictionary<int, double> F1, double F1WithSlips, double Flagged,
    SetResult.Band[] Calibration)
{
    private static readonly int[] AnswerCounts = [0, 10, 20, 30, 40, 50];

    public static SetResult Measure(Curriculum curriculum, string family, TrainedWeights weights, bool isLeftOut)
    {
        (Course whole, Course oneRowEach) = curriculum.CoursesOf(family);
        var trial = new Trial(whole, weights);
        Band[] bands =
        [
            .. from forecast in trial.Forecasts()
               group forecast.IsSame by Math.Round(forecast.Probability, 1) into band
               orderby band.Key
               select new Band(band.Key, band.Count(), band.Count(isSame => isSame)),
        ];
        Dictionary<int, double> scores =
            AnswerCounts.ToDictionary(count => count, count => Math.Round(trial.Answer(count).F1(), 4));
        trial.Verdicts.Apply([]);
        double withSlips = Math.Round(trial.Answer(AnswerCounts[^1], wrongEvery: 10).F1(), 4);
        return new(family, whole.Set.IsJoin, isLeftOut, scores, withSlips,
            Math.Round(new Trial(oneRowEach, weights).Flagged(), 5), bands);
    }

    internal sealed record Band(double Probability, int Pairs, int Right);
}
