using System.Runtime.CompilerServices;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>Turns a pair's comparisons into log-odds: the file's prior, plus the evidence of each column.</summary>
internal sealed class PairScorer
{
    /// <summary>The bits in one unit of a network's output.</summary>
    public const float Scale = 4;

    private readonly MatchColumn[] _columns;
    private readonly float _maxBits;

    /// <param name="columns">Those that are compared.</param>
    public PairScorer(MatchColumn[] columns, float maxBits, FileHabits habits, TrainedWeights weights)
    {
        (_columns, _maxBits, Habits, Weights) = (columns, maxBits, habits, weights);
        Inputs = new ColumnInputs(columns, maxBits, habits);
        Prior = (Scale * weights.Prior.Run(habits.ToInputs())) - habits.Crowding();
    }

    public FileHabits Habits { get; }

    public TrainedWeights Weights { get; }

    public ColumnInputs Inputs { get; }

    /// <summary>The log-odds of a pair of which nothing is known.</summary>
    public float Prior { get; }

    /// <summary>In bits. The network's first output can only speak for a pair, and its second only against.</summary>
    public static float Evidence(in Comparison comparison, ReadOnlySpan<float> outputs) =>
        Scale * ((MaySpeakFor(comparison) ? Positive(outputs[0]) : 0) - (MaySpeakAgainst(comparison) ? Positive(
            outputs[1]) : 0));

    public static bool MaySpeakFor(in Comparison comparison) => comparison.Agreement != Agreement.Different;

    public static bool MaySpeakAgainst(in Comparison comparison) =>
        comparison.Agreement != Agreement.Same && comparison[Clue.OneSided] == 0;

    /// <param name="evidence">Receives each column's share, if it has room.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Score(
        ReadOnlySpan<Comparison> pair, float cosine, bool isSketched = false, Span<float> evidence = default)
    {
        Span<float> inputs = stackalloc float[ColumnInputs.Count];
        Span<float> hidden = stackalloc float[2 * Network.Width], outputs = stackalloc float[2];
        ColumnInputs.RowSummary summary = Inputs.Summarize(pair);
        float total = Prior;
        evidence.Clear();
        for (int column = 0; column < pair.Length; column++)
        {
            ref readonly Comparison comparison = ref pair[column];
            if (comparison.Agreement == Agreement.Blank)
            {
                continue;
            }

            Inputs.Fill(inputs, column, comparison, summary, cosine);
            (isSketched ? Weights.SketchedColumn : Weights.Column).Run(inputs, hidden, outputs);
            float bits = Weigh(Evidence(comparison, outputs), (float)_columns[column].Weight);
            total += bits;
            if (!evidence.IsEmpty)
            {
                evidence[column] = bits;
            }
        }

        if (total < Warrants.Least && Warrants.Find(_columns, _maxBits, pair) is >= 0 and int warrant)
        {
            if (!evidence.IsEmpty)
            {
                evidence[warrant] += Warrants.Least - total;
            }

            return Warrants.Least;
        }

        return total;
    }

    private static float Positive(float output) => (output + MathF.Sqrt((output * output) + 1)) / 2;

    // However much a column weighs, its agreement at most doubles: strangers share given names too.
    private static float Weigh(float bits, float weight) =>
        bits * (bits > 0 && weight > 1 ? 2 * weight / (weight + 1) : weight);
}
