using SignFull.Core.Common;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>All that the weights learn from: the labelled sets, their variants, and generated files.</summary>
internal sealed class Curriculum
{
    private const int GeneratedRounds = 14;
    private const int StrangerCount = 3;

    // Running a store is slow, so only this share of the variants and generated files go through one.
    private const double StoreShare = 0.4;
    private const int LeastStoreRows = 100;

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
    /// <param name="forStores">Whether to train the networks that only stores use, too.</param>
    public TrainedWeights Train(string[] leftOut, bool forStores, Work work)
    {
        Course[] courses = Array.FindAll(_courses, course => !leftOut.Contains(course.Set.Family));
        string[] families = [.. _families.Except(leftOut)];
        int PartOf(Course course) => Array.IndexOf(families, course.Set.Family) % StrangerCount;

        var strangers = new TrainedWeights[StrangerCount];
        TrainedWeights? StrangerTo(Course course) => PartOf(course) < 0 ? null : strangers[PartOf(course)];
        work.For(strangers.Length, part =>
        {
            (Course[] others, var dice) = (Array.FindAll(courses, course => PartOf(course) != part), new Dice(8));
            strangers[part] = TrainColumns(others, dice);
            TrainSketchedColumns(others, strangers[part], dice);
        });

        var members = new TrainedWeights[TrainedWeights.Members];
        work.For(members.Length, number =>
        {
            var dice = new Dice(20 + (ulong)number);
            members[number] = TrainColumns(courses, dice);
            RivalsTrainer.Train(courses, members[number], StrangerTo, dice);
            RivalsTrainer.StartStoreRounds(members[number]);
            TrainSketchedColumns(courses, members[number], dice);
        });

        if (forStores)
        {
            JudgedSet[] batches = RehearseStores(courses, TrainedWeights.Committee(members), StrangerTo, work);
            work.For(members.Length,
                number => RivalsTrainer.Train(members[number].StoreRivals, batches, new Dice(30 + (ulong)number)));
        }

        return TrainedWeights.Committee(members);

        void TrainSketchedColumns(Course[] some, TrainedWeights weights, Dice dice)
        {
            if (forStores)
            {
                weights.Column.Weights.CopyTo(weights.SketchedColumn.Weights, 0);
                new ColumnTrainer(some, weights, dice).Train(isSketched: true);
            }
        }
    }

    // A set is rehearsed once with the weights themselves and, unless it is made up, once with columns that never saw it.
    private static JudgedSet[] RehearseStores(
        Course[] courses, TrainedWeights weights, Func<Course, TrainedWeights?> strangerTo, Work work)
    {
        TrainedWeights WithColumnsOf(TrainedWeights other) =>
            weights with { Column = other.Column, SketchedColumn = other.SketchedColumn, Prior = other.Prior };
        var dice = new Dice(9);
        (Course Course, TrainedWeights Weights)[] runs =
        [
            .. from course in courses
               where !course.Set.IsJoin && course.Set.Rows.Length >= LeastStoreRows
               let stranger = strangerTo(course)
               from used in stranger is null ? [weights] : (TrainedWeights[])[weights, WithColumnsOf(stranger)]
               where course.Set.Weight > 1 || dice.Chance(StoreShare)
               select (course, used),
        ];
        var batches = new JudgedSet[runs.Length][];
        work.For(runs.Length,
            at => batches[at] = [.. StoreRehearsal.Run(runs[at].Course, runs[at].Weights, new Dice((ulong)at))]);
        return [.. batches.SelectMany(run => run)];
    }

    private static TrainedWeights Untrained(Dice dice) => TrainedWeights.Make((inputs, outputs) =>
        Learner.Start(inputs, outputs, inputs == Rivals.StoreInputCount ? new Dice(0) : dice));

    private static TrainedWeights TrainColumns(Course[] courses, Dice dice)
    {
        TrainedWeights weights = Untrained(dice);
        new ColumnTrainer(courses, weights, dice).Train(isSketched: false);
        return weights;
    }
}
