using SignFull.Core.Matching.Evidence;

namespace SignFull.Core.Matching;

/// <summary>Two rows that a judge has kept, the later one first, with its <see cref="Matching.Judgement"/>.</summary>
internal readonly record struct Pair(
    int Row, int EarlierRow, double Similarity, float LogOdds = float.NaN, PairPattern Pattern = default)
{
    /// <summary>
    /// Log2 of 1 + how many other matches the lonelier of its rows is likely to have. <see cref="Verdicts"/> sets it.
    /// </summary>
    public float Crowd { get; init; }

    public Judgement Judgement => new(Similarity, 0, LogOdds, Pattern);

    public static Pair Of(int row, int earlierRow, Judgement judgement) =>
        new(row, earlierRow, judgement.Similarity, judgement.LogOdds, judgement.Pattern);

    /// <summary>Two rows in one word, which sorts by the first.</summary>
    public static ulong Key(int row, int other) => ((ulong)row << 32) | (uint)other;

    public static (int Row, int Other) RowsOf(ulong key) => ((int)(key >> 32), (int)key);
}
