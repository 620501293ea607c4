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
    public const int InputCount = FileHabits.InputCount + FileHabits.ScoreCount + 11 + (2 * SideCount);

    /// <summary>
    /// Networks for stores are also told whether one row of the pair is stored, or both are. Those for joins are told
    /// how usual it is for rows to share a partner, as invoices share a vendor.
    /// </summary>
    public const int WideInputCount = InputCount + 3;

    /// <summary>Pairs with lower log-odds count only by their cosine, and nothing can save them.</summary>
    public const float Floor = -12;

    public const float Scale = 4;

    private const int SideCount = 14;
    private const float LeastCosine = (float)MatchModel.ScanRadius;
    private const int MaxRivals = 32;
    private const int PairsATask = 2048;

    private readonly float[] _habits;
    private readonly float _threshold;
    private readonly bool _isJoin;
    private readonly int _firstStored;
    private readonly float _sharing;
    private readonly int[] _starts;
    private readonly int[] _counts;
    private readonly Rival[] _rivals;

    /// <param name="logOdds">For each pair, as the last round left it.</param>
    public Rivals(PairGraph graph, float[] logOdds)
    {
        (Pair[] pairs, int rowCount, FileHabits habits) = graph;
        _habits = [.. habits.ToInputs(), .. habits.Scores.Select(Squash)];
        (_threshold, _isJoin, _firstStored) = (habits.Threshold, habits.IsJoin, rowCount - graph.StoredCount);
        (_starts, _counts) = (new int[rowCount + 1], new int[rowCount]);
        for (int i = 0; i < pairs.Length; i++)
        {
            _starts[pairs[i].Row + 1]++;
            _starts[pairs[i].EarlierRow + 1]++;
        }

        for (int row = 0; row < rowCount; row++)
        {
            _starts[row + 1] = checked(_starts[row + 1] + _starts[row]);
        }

        _rivals = new Rival[_starts[^1]];
        for (int i = 0; i < pairs.Length; i++)
        {
            (int row, int other) = (pairs[i].Row, pairs[i].EarlierRow);
            float chance = logOdds[i] > Floor ? (float)Bits.ToProbability(logOdds[i]) : 0;
            var rival = new Rival(other, Math.Max(logOdds[i], Floor), chance, (float)pairs[i].Similarity);
            _rivals[_starts[row] + _counts[row]++] = rival;
            _rivals[_starts[other] + _counts[other]++] = rival with { Row = row };
        }

        for (int row = 0; row < rowCount; row++)
        {
            if (_counts[row] > 1)
            {
                KeepBest(row);
            }
        }

        _sharing = _isJoin ? Sharing(rowCount) : 0;
    }

    /// <summary>The log-odds of each pair once its rivals have had their say.</summary>
    public static float[] Settle(PairGraph graph, IEnumerable<Network> rounds, Work work)
    {
        Pair[] pairs = graph.Pairs;
        float[] logOdds = Array.ConvertAll(pairs, pair => Vetoes.Cap(pair, pair.LogOdds));
        foreach (Network network in rounds)
        {
            var rivals = new Rivals(graph, logOdds);
            int tasks = (pairs.Length + PairsATask - 1) / PairsATask;
            work.For(tasks, () => new float[WideInputCount], (task, inputs) =>
            {
                for (int i = task * PairsATask; i < Math.Min(pairs.Length, (task + 1) * PairsATask); i++)
                {
                    if (pairs[i].LogOdds > Floor)
                    {
                        rivals.Fill(inputs, pairs[i], logOdds[i]);
                        logOdds[i] = Vetoes.Cap(pairs[i], logOdds[i] + (Scale * network.Run(inputs)));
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
        float near = 0;
        (float both, float least, float path, int shared) = (0, 0, Floor, 0);
        for (int i = 0, j = 0; i < left.Length && j < right.Length;)
        {
            (Rival one, Rival other) = (left[i], right[j]);
            if (one.Row == other.Row)
            {
                both += one.Chance * other.Chance;
                near += Math.Max(Math.Min(one.Cosine, other.Cosine) - LeastCosine, 0);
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
            3 * ((float)pair.Similarity - _threshold),
            Comparison.Scale(4 * near),
            Comparison.Scale(2 * both),
            Comparison.Scale(2 * least),
            Squash(path),
            Comparison.Scale(shared),
            shared / Math.Max(left.Length + right.Length - shared - 2, 1f),
        ];
        _habits.CopyTo(inputs);
        own.CopyTo(inputs[_habits.Length..]);
        int stored = (pair.Row >= _firstStored ? 1 : 0) + (pair.EarlierRow >= _firstStored ? 1 : 0);
        (inputs[InputCount], inputs[InputCount + 1]) = (stored == 1 ? 1 : 0, stored == 2 ? 1 : 0);
        inputs[InputCount + 2] = _sharing;
        Span<float> first = inputs.Slice(InputCount - (2 * SideCount), SideCount);
        Span<float> second = inputs.Slice(InputCount - SideCount, SideCount);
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
    private static void FillSide(
        Span<float> inputs, ReadOnlySpan<Rival> rivals, int partner, float logOdds, float cosine, float both)
    {
        (float best, float next, float mass, float plausible, float bestCosine) = (Floor, Floor, 0, 0, 0);
        (float better, float below, float nearer, float peers) = (0, Floor, 0, 0);
        Span<float> farther = [LeastCosine, LeastCosine, LeastCosine, LeastCosine];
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
                nearer += rival.Cosine > cosine ? 1 : 0;
                peers += Math.Max(1 - (8 * Math.Abs(rival.Cosine - cosine)), 0);
                Insert(farther, rival.Cosine <= cosine ? rival.Cosine : 0);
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
            2 * (cosine - Math.Max(bestCosine, LeastCosine)),
            Comparison.Scale(2 * nearer),
            Comparison.Scale(2 * peers),
            2 * (cosine - farther[0]),
            2 * (cosine - farther[^1]),
        ];
        side.CopyTo(inputs);
    }

    private static void Insert(Span<float> falling, float value)
    {
        foreach (ref float held in falling)
        {
            (held, value) = (Math.Max(held, value), Math.Min(held, value));
        }
    }

    private ReadOnlySpan<Rival> Of(int row) => _rivals.AsSpan(_starts[row], _counts[row]);

    /// <summary>Among a join's rows that have a likely partner, how often an earlier row has the same.</summary>
    private float Sharing(int rowCount)
    {
        const int PriorRows = 8;
        bool[] isTaken = new bool[rowCount];
        (int matched, int sharing) = (0, 0);
        for (int row = 0; row < rowCount; row++)
        {
            var best = new Rival(Row: row, LogOdds: 1, Chance: 0, Cosine: 0);
            foreach (Rival rival in Of(row))
            {
                best = rival.LogOdds > best.LogOdds ? rival : best;
            }

            // The reference comes first, so this counts the rows of the first input alone.
            if (best.Row < row)
            {
                (matched, sharing, isTaken[best.Row]) = (matched + 1, sharing + (isTaken[best.Row] ? 1 : 0), true);
            }
        }

        return 2f * sharing / (matched + PriorRows);
    }

    private void KeepBest(int row)
    {
        Span<Rival> rivals = _rivals.AsSpan(_starts[row], _counts[row]);
        if (rivals.Length > MaxRivals)
        {
            rivals.Sort(
                (one, other) => (other.Cosine + other.Chance, one.Row).CompareTo((one.Cosine + one.Chance, other.Row)));
            _counts[row] = MaxRivals;
        }

        rivals[.._counts[row]].Sort((one, other) => one.Row.CompareTo(other.Row));
    }

    private readonly record struct Rival(int Row, float LogOdds, float Chance, float Cosine);
}
