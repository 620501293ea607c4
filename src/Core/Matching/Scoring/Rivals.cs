using System.Runtime.CompilerServices;
using SignFull.Core.Common;
using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching.Scoring;

/// <summary>
/// Weighs a pair against the other pairs of its two rows. A row with a far better partner is less likely to
/// belong to this one, and two rows that match the same third rows are more likely to match each other.
/// </summary>
internal sealed class Rivals
{
    public const int InputCount = FileHabits.InputCount + 9 + (2 * SideCount);

    /// <summary>Pairs with lower log-odds have no say, so it does not matter whether they were proposed.</summary>
    public const float Floor = -10;

    public const float Scale = 4;

    private const int SideCount = 10;
    private const int MaxRivals = 32;
    private const int PairsATask = 2048;

    private readonly float[] _habits;
    private readonly bool _isJoin;
    private readonly int[] _starts;
    private readonly int[] _counts;
    private readonly Rival[] _rivals;

    /// <param name="logOdds">For each pair, as the last round left it.</param>
    public Rivals(ReadOnlySpan<Pair> pairs, float[] logOdds, int rowCount, FileHabits habits)
    {
        (_habits, _isJoin, _starts, _counts) = (habits.ToInputs(), habits.IsJoin, new int[rowCount + 1], new int[rowCount]);
        for (int i = 0; i < pairs.Length; i++)
        {
            _starts[pairs[i].Row + 1] += logOdds[i] > Floor ? 1 : 0;
            _starts[pairs[i].EarlierRow + 1] += logOdds[i] > Floor ? 1 : 0;
        }

        for (int row = 0; row < rowCount; row++)
        {
            _starts[row + 1] = checked(_starts[row + 1] + _starts[row]);
        }

        _rivals = new Rival[_starts[^1]];
        for (int i = 0; i < pairs.Length; i++)
        {
            if (logOdds[i] > Floor)
            {
                (int row, int other) = (pairs[i].Row, pairs[i].EarlierRow);
                var rival = new Rival(other, logOdds[i], (float)Bits.ToProbability(logOdds[i]), (float)pairs[i].Similarity);
                _rivals[_starts[row] + _counts[row]++] = rival;
                _rivals[_starts[other] + _counts[other]++] = rival with { Row = row };
            }
        }

        for (int row = 0; row < rowCount; row++)
        {
            KeepBest(row);
        }
    }

    /// <summary>The log-odds of each pair once its rivals have had their say.</summary>
    /// <param name="pairs">In a join, each has the row of the first input first.</param>
    public static float[] Settle(Pair[] pairs, int rowCount, FileHabits habits, IEnumerable<Network> rounds, Work work)
    {
        float[] logOdds = Array.ConvertAll(pairs, pair => pair.LogOdds);
        foreach (Network network in rounds)
        {
            var rivals = new Rivals(pairs, logOdds, rowCount, habits);
            work.For((pairs.Length + PairsATask - 1) / PairsATask, () => new float[InputCount], (task, inputs) =>
            {
                for (int i = task * PairsATask; i < Math.Min(pairs.Length, (task + 1) * PairsATask); i++)
                {
                    if (pairs[i].LogOdds > Floor)
                    {
                        rivals.Fill(inputs, pairs[i], logOdds[i]);
                        logOdds[i] += Scale * network.Run(inputs);
                    }
                }
            }, "Weighing rivals");
        }

        return logOdds;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<float> inputs, Pair pair, float logOdds)
    {
        ReadOnlySpan<Rival> left = Of(pair.Row), right = Of(pair.EarlierRow);
        (float both, float least, float path, int shared) = (0, 0, Floor, 0);
        for (int i = 0, j = 0; i < left.Length && j < right.Length;)
        {
            (Rival one, Rival other) = (left[i], right[j]);
            if (one.Row == other.Row)
            {
                both += one.Chance * other.Chance;
                least += Math.Min(one.Chance, other.Chance);
                (path, shared) = (Math.Max(path, Math.Min(one.LogOdds, other.LogOdds)), shared + 1);
            }

            i += one.Row <= other.Row ? 1 : 0;
            j += other.Row <= one.Row ? 1 : 0;
        }

        ReadOnlySpan<float> own =
        [
            Squash(logOdds),
            Squash(pair.LogOdds),
            (float)Bits.ToProbability(logOdds),
            (float)pair.Similarity,
            Comparison.Scale(2 * both),
            Comparison.Scale(2 * least),
            Squash(path),
            Comparison.Scale(shared),
            shared / Math.Max(left.Length + right.Length - shared - 2, 1f),
        ];
        _habits.CopyTo(inputs);
        own.CopyTo(inputs[_habits.Length..]);
        Span<float> first = inputs[^(2 * SideCount)..^SideCount], second = inputs[^SideCount..];
        FillSide(first, left, pair.EarlierRow, logOdds, (float)pair.Similarity, both);
        FillSide(second, right, pair.Row, logOdds, (float)pair.Similarity, both);

        // Within one file the two rows have no order, so neither may their sides.
        for (int i = 0; i < SideCount && !_isJoin; i++)
        {
            (first[i], second[i]) = (Math.Max(first[i], second[i]), Math.Min(first[i], second[i]));
        }
    }

    private static float Squash(float logOdds) => Math.Clamp(logOdds, -16, 16) / 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillSide(Span<float> inputs, ReadOnlySpan<Rival> rivals, int partner, float logOdds, float cosine, float both)
    {
        (float best, float next, float mass, float plausible, float bestCosine) = (Floor, Floor, 0, 0, 0);
        (float better, float below) = (0, Floor);
        foreach (Rival rival in rivals)
        {
            if (rival.Row != partner)
            {
                (best, next) = (Math.Max(best, rival.LogOdds), Math.Max(next, Math.Min(best, rival.LogOdds)));
                mass += rival.Chance;
                plausible += Math.Min((rival.LogOdds - Floor) / -Floor, 1);
                better += Math.Clamp(rival.LogOdds - logOdds + 0.5f, 0, 1);
                below = rival.LogOdds < logOdds - 0.5f ? Math.Max(below, rival.LogOdds) : below;
                bestCosine = Math.Max(bestCosine, rival.Cosine);
            }
        }

        ReadOnlySpan<float> side =
        [
            Squash(best),
            Squash(next),
            Squash(2 * (logOdds - best)),
            Squash(logOdds - below),
            Comparison.Scale(4 * better),
            Comparison.Scale(2 * mass),
            Comparison.Scale(plausible),
            Comparison.Scale(2 * Math.Max(mass - both, 0)),
            both / (mass + 0.5f),
            bestCosine > 0 ? 2 * (cosine - bestCosine) : 0.5f,
        ];
        side.CopyTo(inputs);
    }

    private ReadOnlySpan<Rival> Of(int row) => _rivals.AsSpan(_starts[row], _counts[row]);

    private void KeepBest(int row)
    {
        Span<Rival> rivals = _rivals.AsSpan(_starts[row], _counts[row]);
        if (rivals.Length > MaxRivals)
        {
            rivals.Sort((one, other) => (other.LogOdds, one.Row).CompareTo((one.LogOdds, other.Row)));
            _counts[row] = MaxRivals;
        }

        rivals[.._counts[row]].Sort((one, other) => one.Row.CompareTo(other.Row));
    }

    private readonly record struct Rival(int Row, float LogOdds, float Chance, float Cosine);
}
