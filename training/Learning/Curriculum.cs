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

    /// <summary>Joins in which many rows have one partner. Their columns hold nothing new, but their rivals do.</summary>
    private readonly Course[] _lookUps;
    private readonly string[] _families;

    public Curriculum(LabelledSet[] sets, Work work)
    {
        IEnumerable<LabelledSet> variants = sets.SelectMany((set, at) => Variants.Of(set, new Dice((ulong)at + 100)));
        LabelledSet[] all =
            [.. variants.Concat(GeneratedSets.Make(GeneratedRounds, seed: 1)).Where(set => set.HasPairs)];
        var dice = new Dice(10);
        IEnumerable<LabelledSet> lookUps = sets.Where(set => !set.IsJoin).Select(set => Variants.Shrink(set, 3000, dice))
            .Concat(GeneratedSets.Repeating(GeneratedRounds, dice))
            .Select(set => Variants.Join(set, dice, mostQueries: 20));
        (_courses, _lookUps) = (Prepare(all), Prepare([.. lookUps.Where(set => set.HasPairs)]));
        _families = Array.ConvertAll(sets, set => set.Family);

        Course[] Prepare(LabelledSet[] some)
        {
            var courses = new Course[some.Length];
            TrainedWeights untrained = Untrained(new Dice(7));
            work.For(some.Length, at => courses[at] = new(some[at], untrained, (ulong)at));
            return courses;
        }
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
        Course[] lookUps = Array.FindAll(_lookUps, course => !leftOut.Contains(course.Set.Family));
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
            RivalsTrainer.Train(courses, lookUps, members[number], StrangerTo, dice);
            members[number] = members[number] with
            {
                StoreRivals = Array.ConvertAll(members[number].Rivals, RivalsTrainer.Widen),
            };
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

    /// <summary>The rounds for stores are left for later, since they start from those for one file.</summary>
    private static TrainedWeights Untrained(Dice dice)
    {
        Network[] Rounds() => Dice.Many(TrainedWeights.Rounds, () => Learner.Start(Rivals.InputCount, 1, dice));
        return new(
            Learner.Start(ColumnInputs.Count, 2, dice),
            Learner.Start(ColumnInputs.Count, 2, dice),
            Learner.Start(FileHabits.InputCount, 1, dice),
            Rounds(),
            Array.ConvertAll(Rounds(), RivalsTrainer.Widen),
            StoreRivals: []);
    }

    private static TrainedWeights TrainColumns(Course[] courses, Dice dice)
    {
        TrainedWeights weights = Untrained(dice);
        new ColumnTrainer(courses, weights, dice).Train(isSketched: false);
        return weights;
    }
}
