using SignFull.Core.Common;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>Trains the rounds of <see cref="Rivals"/>, each on what the rounds before it leave.</summary>
internal static class RivalsTrainer
{
    private const int MaxExamples = 6000;
    private const int Steps = 2500, Batch = 128;
    private const float Rate = 0.003f, Decay = 0.5f, HabitJitter = 0.15f, ScoreJitter = 0.1f;

    // On a user's file the columns' weights are off, as they never are on their own training sets. So most sets
    // are judged by weights that never saw them, and all are misjudged by up to a few bits.
    private const float StrangerShare = 0.6f, Shift = 4;

    /// <param name="lookUps">More joins.</param>
    /// <param name="strangerTo">
    /// Gives weights for the columns that were trained without a set; null for a made-up one.
    /// </param>
    public static void Train(
        Course[] courses, Course[] lookUps, TrainedWeights weights, Func<Course, TrainedWeights?> strangerTo, Dice dice)
    {
        JudgedSet[] judged = Array.ConvertAll(courses, Judge);
        Train(weights.Rivals, Array.FindAll(judged, set => !set.Graph.Habits.IsJoin), dice);
        Train(weights.JoinRivals, [.. judged.Where(set => set.Graph.Habits.IsJoin), .. lookUps.Select(Judge)], dice);

        JudgedSet Judge(Course course)
        {
            TrainedWeights used = (dice.Chance(StrangerShare) ? strangerTo(course) : null) ?? weights;
            (MatchModel model, Pair[] pairs) = course.Judge(used, Shift * (float)(dice.Unit() + dice.Unit() - 1));
            var graph = new PairGraph(pairs, course.Set.Rows.Length, model.Habits);
            return new(graph, course.Set.Entities, course.Set.Weight, course.PairWeight);
        }
    }

    public static void Train(Network[] rounds, JudgedSet[] sets, Dice dice)
    {
        for (int round = 0; round < rounds.Length; round++)
        {
            Train(rounds[round], [.. sets.SelectMany(set => Draw(set, rounds[..round], dice))], dice);
        }
    }

    /// <summary>A copy that takes the further inputs, and as yet ignores them.</summary>
    public static Network Widen(Network usual)
    {
        var wide = new Network(Rivals.WideInputCount, 1, new float[Network.WeightCount(Rivals.WideInputCount, 1)]);
        usual.Weights.AsSpan(..usual.SecondLayer).CopyTo(wide.Weights);
        usual.Weights.AsSpan(usual.SecondLayer..).CopyTo(wide.Weights.AsSpan(wide.SecondLayer));
        return wide;
    }

    private static IEnumerable<Example> Draw(JudgedSet set, Network[] earlier, Dice dice)
    {
        Pair[] pairs = set.Graph.Pairs;
        float[] logOdds = Rivals.Settle(set.Graph, earlier, new Work { Threads = 1 });
        var rivals = new Rivals(set.Graph, logOdds);
        float wanted = MaxExamples * Math.Min(set.Weight, 3);
        double chance = Math.Min(wanted / (pairs.Count(pair => pair.LogOdds > Rivals.Floor) + 1.0), 1);
        for (int at = 0; at < pairs.Length; at++)
        {
            if (pairs[at].LogOdds > Rivals.Floor && !pairs[at].Pattern.Has(Trait.Vetoed) && dice.Chance(chance))
            {
                float[] inputs = new float[Rivals.WideInputCount];
                rivals.Fill(inputs, pairs[at], logOdds[at]);
                bool isSame = set.Entities[pairs[at].Row] == set.Entities[pairs[at].EarlierRow];
                yield return new(inputs, logOdds[at], isSame, (float)(set.PairWeight / chance));
            }
        }
    }

    private static void Train(Network network, Example[] examples, Dice dice)
    {
        var learner = new Learner(network, Decay);
        var lottery =
            new Lottery(Array.ConvertAll(examples, example => example.Weight),
                Array.ConvertAll(examples, example => example.Error(0)));
        Span<float> hidden = stackalloc float[2 * Network.Width], output = stackalloc float[1];
        Span<float> inputs = stackalloc float[Rivals.WideInputCount];
        var noise = new Noise(dice);
        for (int step = 0; step < Steps; step++)
        {
            for (int drawn = 0; drawn < Batch; drawn++)
            {
                (int index, float factor) = lottery.Draw(dice);
                examples[index].Inputs.CopyTo(inputs);
                noise.Add(inputs[..FileHabits.InputCount], HabitJitter);
                noise.Add(inputs.Slice(FileHabits.InputCount, FileHabits.ScoreCount), ScoreJitter);
                network.Run(inputs, hidden, output);
                learner.Add(inputs, hidden, [Math.Clamp(factor * examples[index].Error(output[0]), -16, 16)]);
            }

            learner.Step(Rate * (1 - (step / (float)Steps)));
        }
    }

    private sealed record Example(float[] Inputs, float LogOdds, bool IsSame, float Weight)
    {
        public float Error(float output) =>
            (float)Bits.ToProbability(LogOdds + (Rivals.Scale * output)) - (IsSame ? 1 : 0);
    }
}
