namespace SignFull.Core.Matching;

/// <summary>Two rows that a judge has kept, the later one first.</summary>
/// <param name="LogOdds">As in <see cref="Matching.Judgement"/>.</param>
internal readonly record struct Pair(int Row, int EarlierRow, double Similarity, float LogOdds = float.NaN)
{
    public Judgement Judgement => new(Similarity, 0, LogOdds);

    /// <summary>Two rows in one word, which sorts by the first.</summary>
    public static ulong Key(int row, int other) => ((ulong)row << 32) | (uint)other;

    public static (int Row, int Other) RowsOf(ulong key) => ((int)(key >> 32), (int)key);
}
