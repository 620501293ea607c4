using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Projections.Levels;

/// <summary>The bytes that a row may take, and the quantizers to spend them on.</summary>
internal sealed class LevelBudget
{
    public const int MinBytes = LevelCode.HeaderBytes + 1;

    /// <summary>
    /// At one bit each, its directions are still within <see cref="TrainedModel.MaxProjectionCount"/>.
    /// </summary>
    public const int MaxBytes = 512;

    private readonly LevelRun[] _quantizers;

    /// <param name="quantizerOf">The levels for one standard normal direction, by bits.</param>
    public LevelBudget(long byteCount, Func<int, LevelRun> quantizerOf)
    {
        if (byteCount is < MinBytes or > MaxBytes)
        {
            (string id, Fault fault) = byteCount < MinBytes
                ? (ErrorId.ValueOutOfRange, Fault.Argument)
                : (ErrorId.LimitExceeded, Fault.Limit);
            throw new SignFullException(id, fault,
                Invariant($"-ByteCount is from {MinBytes} to {MaxBytes}, not {byteCount:N0}. 32 to 128 suit most vectors."))
            { Target = byteCount };
        }

        Bits = 8 * ((int)byteCount - LevelCode.HeaderBytes);
        _quantizers = [.. Enumerable.Range(1, LevelRun.MaxBits).Select(quantizerOf)];
    }

    public int Bits { get; }

    /// <summary>
    /// Gives each bit in turn to the direction where it removes the most error. The runs cover the first directions,
    /// widest first, and their levels suit a residual of length 1 whose directions have been mixed within each run.
    /// </summary>
    /// <param name="variances">Falling.</param>
    public LevelRun[] Spend(float[] variances)
    {
        int[] widths = new int[variances.Length];
        var next = new PriorityQueue<int, (double Loss, int Direction)>();
        void Offer(int direction)
        {
            int width = widths[direction];
            if (width < LevelRun.MaxBits)
            {
                double removed = (width == 0 ? 1 : _quantizers[width - 1].Distortion) - _quantizers[width].Distortion;
                next.Enqueue(direction, (-removed * variances[direction], direction));
            }
        }

        for (int direction = 0; direction < variances.Length; direction++)
        {
            Offer(direction);
        }

        for (int bit = 0; bit < Bits && next.TryDequeue(out int direction, out _); bit++)
        {
            widths[direction]++;
            Offer(direction);
        }

        (int Width, double Variance)[] coded =
            [.. widths.Zip(variances, (width, variance) => (width, (double)variance)).Where(pair => pair.width > 0)];
        double total = coded.Sum(pair => pair.Variance);
        return [.. coded.GroupBy(pair => pair.Width, pair => pair.Variance / total)
            .Select(run => Scaled(run.Key, run.Count(), run.Average()))];
    }

    private LevelRun Scaled(int bits, int count, double variance)
    {
        LevelRun unit = _quantizers[bits - 1];
        float[] levels = Array.ConvertAll(unit.Levels, level => (float)(level * Math.Sqrt(variance)));
        return new(count, levels, (float)(unit.Distortion * variance));
    }
}
