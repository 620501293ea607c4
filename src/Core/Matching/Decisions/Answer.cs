namespace SignFull.Core.Matching.Decisions;

/// <summary>What somebody has said of two rows, by their numbers, the later one first.</summary>
/// <param name="Teaches">False for an exception, which binds its pair and no other.</param>
internal readonly record struct Answer(int Row, int EarlierRow, bool IsSame, bool Teaches = true)
{
    /// <summary>The one of the two that is to be kept, if that was said.</summary>
    public int? Keeper { get; init; }

    public ulong Key => Pair.Key(Row, EarlierRow);

    public static Answer Of(int one, int other, bool isSame, bool teaches = true) =>
        new(Math.Max(one, other), Math.Min(one, other), isSame, teaches);
}
