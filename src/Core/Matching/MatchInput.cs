using SignFull.Core.Common;
using SignFull.Core.Matching.Joining;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>
/// The rows of a run, lined up in one table: those of one input, or a join's reference and then its first input.
/// </summary>
internal sealed class MatchInput
{
    private MatchInput(RowTable first, RowTable? reference, RowTable rows) =>
        (First, Reference, Rows) = (first, reference, rows);

    /// <summary>As they were read.</summary>
    public RowTable First { get; }

    public RowTable? Reference { get; }

    /// <summary>What is compared.</summary>
    public RowTable Rows { get; }

    /// <summary>Null unless it is a join.</summary>
    public int? FirstQuery => Reference?.Count;

    /// <summary>
    /// Which columns make each of those in <see cref="Rows"/>; null where that is the first input itself.
    /// </summary>
    public ColumnPairing? Pairing { get; private init; }

    /// <summary>Whether the ids of either input are its row numbers.</summary>
    public bool GoesByNumber =>
        First.Batches is [{ IdColumn: null }, ..] || Reference?.Batches is [{ IdColumn: null }, ..];

    /// <summary>The row as it was read.</summary>
    public (RowBatch Batch, int Row) this[int row] =>
        row < FirstQuery ? Reference![row] : First[row - (FirstQuery ?? 0)];

    /// <param name="model">If there is one, its columns are taken by name.</param>
    public static MatchInput Of(RowTable rows, MatchModel? model = null) =>
        model is null ? new(rows, null, rows) : Lined(rows, null, ColumnPairing.Of(model));

    /// <param name="compared">The same rows, lined up already.</param>
    public static MatchInput Of(RowTable rows, RowTable compared) => new(rows, null, compared);

    /// <summary>Vectors must have been read in one layout.</summary>
    public static MatchInput Join(RowTable first, RowTable reference, JoinColumns named, MatchModel? model, Work work)
    {
        if (first.Layout!.Kind == RowKind.Text)
        {
            return Lined(first, reference,
                model is null ? ColumnPairer.Pair(first, reference, named, work) : ColumnPairing.Of(model));
        }

        var rows = new RowTable();
        reference.Batches.Concat(first.Batches).ToList().ForEach(rows.Add);
        return new(first, reference, rows);
    }

    public string Id(int row)
    {
        (RowBatch batch, int at) = this[row];
        return batch.Id(at);
    }

    private static MatchInput Lined(RowTable first, RowTable? reference, ColumnPairing pairing)
    {
        var rows = new RowTable();
        foreach (RowBatch batch in reference?.Batches ?? [])
        {
            rows.Add(pairing.Apply(batch, isReference: true));
        }

        foreach (RowBatch batch in first.Batches)
        {
            rows.Add(pairing.Apply(batch, isReference: false));
        }

        return new(first, reference, rows) { Pairing = pairing };
    }
}
