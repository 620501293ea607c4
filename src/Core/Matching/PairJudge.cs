using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>
/// Decides whether two rows are the same. Memory, stores, partitions and joins propose pairs in their own
/// ways, and all bring them here. A judge is safe on many threads at once.
/// </summary>
internal abstract class PairJudge
{
    private const int PairsATask = 512;

    /// <param name="partner">The row that it is about to be held against, if that has been read.</param>
    public delegate RowAtHand RowSource(int row, (int Row, RowAtHand AtHand)? partner);

    /// <summary>The cosine down to which pairs must be proposed.</summary>
    public abstract double Radius { get; }

    /// <summary>The log-odds of a row against itself or an exact repeat.</summary>
    public virtual float Certainty => float.NaN;

    public virtual RowAtHand Read(RowBatch batch, int row, RowVector vector, ReadRow? like = null) => new(vector);

    /// <summary>What a store must keep of a row, besides its sketch, for this judge.</summary>
    public virtual byte[] SketchColumns(RowAtHand row) => [];

    public abstract Judgement Judge(RowAtHand row, RowAtHand other);

    public abstract Judgement Judge(RowAtHand row, SketchedRow other);

    /// <summary>Judges two stored rows, neither of which is at hand, as when their keeper has gone.</summary>
    /// <param name="columns">What <see cref="SketchColumns"/> gave for the first.</param>
    public virtual Judgement Judge(ReadOnlyMemory<byte> columns, SketchedRow other) =>
        new(other.Similarity, other.StandardError);

    /// <summary>Whether the rows match.</summary>
    public abstract bool Accepts(Judgement judgement);

    /// <summary>Whether grouping needs to know of the pair, as it may of a near miss.</summary>
    public virtual bool Keeps(Judgement judgement) => Accepts(judgement);

    /// <summary>
    /// Judges pairs that are each a <see cref="Pair.Key"/>, and returns those that it keeps, in order.
    /// </summary>
    /// <param name="rowAt">Called on any thread, and least often if pairs with one first row are together.</param>
    public Pair[][] Confirm(IReadOnlyList<ulong> proposed, RowSource rowAt, Work work)
    {
        var kept = new Pair[(proposed.Count + PairsATask - 1) / PairsATask][];
        work.For(kept.Length, () => new List<Pair>(), (task, pairs) =>
        {
            pairs.Clear();
            (int Row, RowAtHand AtHand) first = (-1, default);
            for (int i = task * PairsATask; i < Math.Min(proposed.Count, (task + 1) * PairsATask); i++)
            {
                (int row, int other) = Pair.RowsOf(proposed[i]);
                first = row == first.Row ? first : (row, rowAt(row, null));
                if (Sift(first.AtHand, rowAt(other, first)) is { } judgement && Keeps(judgement))
                {
                    pairs.Add(Pair.Of(row, other, judgement));
                }
            }

            kept[task] = [.. pairs];
        }, "Judging pairs");
        return kept;
    }

    /// <summary>
    /// As <see cref="Judge(RowAtHand, RowAtHand)"/>, but null for a pair that is plainly not worth the work.
    /// </summary>
    protected virtual Judgement? Sift(RowAtHand row, RowAtHand other) => Judge(row, other);
}
