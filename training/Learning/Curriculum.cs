using SignFull.Core.Common;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>All that the weights learn from: the labelled sets, their variants, and generated files.</summary>
internal sealed class Curriculum
{
    private const int GeneratedRounds = 14;
    private const int StrangerCount = 3;

    private readonly Course[] _courses;
    private readonly string[] _families;

    public Curriculum(LabelledSet[] sets, Work work)
    {
        IEnumerable<LabelledSet> variants = sets.SelectMany((set, at) => Variants.Of(set, new Dice((ulong)at + 100)));
        LabelledSet[] all =
            [.. variants.Concat(GeneratedSets.Make(GeneratedRounds, seed: 1)).Where(set => set.HasPairs)];
        (_courses, _families) = (new Course[all.Length], Array.ConvertAll(sets, set => set.Family));
        TrainedWeights untrained = Untrained(new Dice(7));
        work.For(all.Length, at => _courses[at] = new(all[at], untrained, (ulong)at));
    }

    /// <summary>A labelled set as it was read, and the same cut to one row an entity.</summary>
    public (Course Whole, Course OneRowEach) CoursesOf(string family)
    {
        Course[] courses = Array.FindAll(_courses, course => course.Set.Family == family);
        return (courses[0], courses[1]);
    }

    /// <param name="leftOut">The sets that must have no part in the weights.</param>
    /// <param name="forStores">Whether to train the network that reads sketched columns too.</param>
    public TrainedWeights Train(string[] leftOut, bool forStores)
    {
        Course[] courses = Array.FindAll(_courses, course => !leftOut.Contains(course.Set.Family));
        string[] families = [.. _families.Except(leftOut)];
        int PartOf(Course course) => Array.IndexOf(families, course.Set.Family) % StrangerCount;

        TrainedWeights Stranger(int part) =>
            TrainColumns([.. courses.Where(course => PartOf(course) != part)], new Dice(8));
        TrainedWeights[] strangers = [.. Enumerable.Range(0, StrangerCount).Select(Stranger)];
        return TrainedWeights.Committee([.. Enumerable.Range(0, TrainedWeights.Members).Select(Member)]);

        TrainedWeights Member(int number)
        {
            var dice = new Dice(20 + (ulong)number);
            TrainedWeights weights = TrainColumns(courses, dice);
            RivalsTrainer.Train(
                courses, weights, course => PartOf(course) < 0 ? null : strangers[PartOf(course)], dice);
            if (forStores)
            {
                weights.Column.Weights.CopyTo(weights.SketchedColumn.Weights, 0);
                new ColumnTrainer(courses, weights, dice).Train(isSketched: true);
            }

            return weights;
        }
    }

    private static TrainedWeights Untrained(Dice dice) =>
        TrainedWeights.Make((inputs, outputs) => Learner.Start(inputs, outputs, dice));

    private static TrainedWeights TrainColumns(Course[] courses, Dice dice)
    {
        TrainedWeights weights = Untrained(dice);
        new ColumnTrainer(courses, weights, dice).Train(isSketched: false);
        return weights;
    }
}
