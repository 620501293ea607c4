using SignFull.Core.Matching;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;

namespace SignFull.Training;

/// <summary>Trains the networks that weigh a column, and the prior.</summary>
internal sealed class ColumnTrainer(Course[] courses, TrainedWeights weights, Dice dice)
{
    private const int Phases = 4, Steps = 600, Batch = 128;

    // Few steps, strong decay and jitter each cost F1 on the sets that are trained on, and gain more on sets left out.
    private const float Rate = 0.004f, Decay = 0.5f, Jitter = 0.1f;

    private readonly Noise _noise = new(dice);

    private readonly (int Course, Course.Example Example)[] _examples =
        [.. courses.SelectMany((course, at) => course.Examples.Select(example => (at, example)))];

    private readonly Learner _prior = new(weights.Prior, Decay);
    private readonly float[] _inputs = new float[courses.Max(course => course.Set.Columns.Length) * ColumnInputs.Count];
    private readonly float[] _hidden =
        new float[(courses.Max(course => course.Set.Columns.Length) + 1) * 2 * Network.Width];

    public void Train(bool isSketched)
    {
        var learner = new Learner(isSketched ? weights.SketchedColumn : weights.Column, Decay);
        int phases = isSketched ? Phases / 2 : Phases;
        for (int phase = 0; phase < phases; phase++)
        {
            PairScorer[] fitted = Array.ConvertAll(courses, course => course.ScorerWith(weights));
            var lottery = new Lottery(
                Array.ConvertAll(_examples, item => item.Example.Weight),
                Array.ConvertAll(
                    _examples, item => phase == 0 ? 1 : Error(fitted[item.Course], item.Example, isSketched)));
            for (int step = 0; step < Steps; step++)
            {
                for (int drawn = 0; drawn < Batch; drawn++)
                {
                    (int index, float factor) = lottery.Draw(dice);
                    (int course, Course.Example example) = _examples[index];
                    Learn(learner, fitted[course], example, factor, isSketched);
                }

                float rate = Rate * (1 - (((phase * Steps) + step) / (float)(phases * Steps)));
                learner.Step(rate);
                _prior.Step(isSketched ? 0 : rate);
            }
        }
    }

    private static float Error(PairScorer scorer, Course.Example example, bool isSketched)
    {
        ComparedPair pair = isSketched ? example.Sketched : example.Exact;
        return (float)Bits.ToProbability(
            scorer.Score(pair.Columns, pair.Cosine, isSketched)) - (example.IsSame ? 1 : 0);
    }

    private static float SlopeOfPositive(float output) => (1 + (output / MathF.Sqrt((output * output) + 1))) / 2;

    // This is PairScorer.Score again, keeping what the gradient needs.
    private void Learn(Learner learner, PairScorer scorer, Course.Example example, float factor, bool isSketched)
    {
        const int Hidden = 2 * Network.Width;
        (float cosine, Comparison[] columns, _) = isSketched ? example.Sketched : example.Exact;
        Network network = isSketched ? weights.SketchedColumn : weights.Column;
        Span<float> outputs = stackalloc float[(2 * columns.Length) + 1];
        ColumnInputs.RowSummary summary = scorer.Inputs.Summarize(columns);
        float[] habits = scorer.Habits.ToInputs();
        _noise.Add(habits, Jitter);
        weights.Prior.Run(habits, _hidden.AsSpan(^Hidden), outputs[^1..]);
        float logOdds = (PairScorer.Scale * outputs[^1]) - scorer.Habits.Crowding();
        for (int column = 0; column < columns.Length; column++)
        {
            if (columns[column].Agreement != Agreement.Blank)
            {
                Span<float> inputs = _inputs.AsSpan(column * ColumnInputs.Count, ColumnInputs.Count);
                scorer.Inputs.Fill(inputs, column, columns[column], summary, cosine);
                _noise.Add(inputs[ColumnInputs.OfTheFile], Jitter);
                network.Run(inputs, _hidden.AsSpan(column * Hidden, Hidden), outputs.Slice(2 * column, 2));
                logOdds += PairScorer.Evidence(columns[column], outputs.Slice(2 * column, 2));
            }
        }

        // An example that was drawn as easy and has since gone wrong must not throw the step.
        float slope = Math.Clamp(factor * ((float)Bits.ToProbability(logOdds) - (example.IsSame ? 1 : 0)), -8, 8);
        _prior.Add(habits, _hidden.AsSpan(^Hidden), [slope]);
        for (int column = 0; column < columns.Length; column++)
        {
            if (columns[column].Agreement != Agreement.Blank)
            {
                float forIt = PairScorer.MaySpeakFor(columns[column])
                    ? slope * SlopeOfPositive(outputs[2 * column])
                    : 0;
                float against = PairScorer.MaySpeakAgainst(columns[column])
                    ? -slope * SlopeOfPositive(outputs[(2 * column) + 1])
                    : 0;
                learner.Add(_inputs.AsSpan(column * ColumnInputs.Count), _hidden.AsSpan(column * Hidden, Hidden),
                    [forIt, against]);
            }
        }
    }
}
