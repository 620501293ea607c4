using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>Scores some weights on one set, with or without answers from its truth.</summary>
internal sealed class Trial
{
    private readonly Course _course;
    private readonly Work _work = new() { Threads = 1 };

    public Trial(Course course, TrainedWeights weights)
    {
        (MatchModel model, Pair[] pairs) = course.Judge(weights);
        (_course, Verdicts) = (course, new Verdicts(pairs, course.Set.Rows.Length, model, _work));
    }

    public Verdicts Verdicts { get; }

    private LabelledSet Set => _course.Set;

    /// <summary>Answers questions, ten at a time, until there are so many in all.</summary>
    public Trial Answer(int count, int wrongEvery = 0)
    {
        List<Answer> answers = [.. Verdicts.Answers];
        for (int before = -1; answers.Count < count && answers.Count > before; Verdicts.Apply([.. answers]))
        {
            before = answers.Count;
            foreach ((Pair pair, _) in QuestionPicker.Pick(Verdicts).Take(10).ToArray())
            {
                bool isWrong = wrongEvery > 0 && (answers.Count + 1) % wrongEvery == 0;
                answers.Add(
                    new(pair.Row, pair.EarlierRow, _course.IsSame(Pair.Key(pair.Row, pair.EarlierRow)) ^ isWrong));
            }
        }

        return this;
    }

    /// <summary>Pairwise F1 of the groups, or of a join's best matches.</summary>
    public double F1()
    {
        if (Set.IsJoin)
        {
            HashSet<int> held = [.. Set.Entities[..Set.FirstQuery!.Value]];
            Pair[] best =
                [.. Verdicts.Pairs.Where(pair => pair.LogOdds >= 0).GroupBy(pair => pair.Row)
                    .Select(pairs => pairs.MaxBy(pair => pair.LogOdds))];
            int Rows(Pair pair) => 1 + _course.Distinct.Repeats[pair.Row];
            double right = best.Where(pair => Set.Entities[pair.Row] == Set.Entities[pair.EarlierRow]).Sum(Rows);
            return 2 * right / (best.Sum(Rows) + Set.Entities[Set.FirstQuery.Value..].Count(held.Contains));
        }

        int[] groups = Groups();
        return 2 * PairsThatShare(groups.Zip(Set.Entities)) / (PairsThatShare(groups) + PairsThatShare(Set.Entities));
    }

    /// <summary>
    /// The share of rows that are called duplicates, without those that are exact repeats of another.
    /// </summary>
    public double Flagged() => (double)(_course.Distinct.Rows.Length - Groups().Distinct().Count()) / Set.Rows.Length;

    /// <summary>The probability that each pair is given, and whether it is a true one.</summary>
    public IEnumerable<(double Probability, bool IsSame)> Forecasts() =>
        Verdicts.Pairs.Select(
            pair => (Bits.ToProbability(pair.LogOdds), Set.Entities[pair.Row] == Set.Entities[pair.EarlierRow]));

    private static double PairsThatShare<T>(IEnumerable<T> labels)
        where T : notnull => labels.CountBy(label => label).Sum(group => group.Value * (group.Value - 1.0) / 2);

    private int[] Groups()
    {
        var linkage = new Linkage(Verdicts.Pairs, Set.Rows.Length, cut: 0, Verdicts.Answers, _work);
        int[] groups = [.. Enumerable.Range(0, Set.Rows.Length)];
        foreach (int row in _course.Distinct.Rows)
        {
            foreach (int member in _course.Distinct.Members(row))
            {
                groups[member] = linkage.RootOf(row);
            }
        }

        return groups;
    }
}
