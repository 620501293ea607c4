using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Matching.Columns;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>The rows of a table before a judge. What it reads of a row is kept, unless the table is large.</summary>
internal sealed class JudgedRows(RowTable rows, RowVectors vectors, PairJudge judge, Work work)
{
    private const int KeptRows = 100_000;

    private FieldRow?[] Kept { get; init; } = new FieldRow[rows.Count <= KeptRows ? rows.Count : 0];

    public PairJudge Judge => judge;

    /// <summary>Safe on any thread.</summary>
    public RowAtHand this[int row] => Read(row, partner: null);

    /// <summary>The same rows before another judge, which must read them the same way.</summary>
    public JudgedRows Before(PairJudge other) => new(rows, vectors, other, work) { Kept = Kept };

    /// <inheritdoc cref="PairJudge.Confirm"/>
    public Pair[][] Confirm(IReadOnlyList<ulong> proposed) => judge.Confirm(proposed, Read, work);

    /// <summary>One pair, whether or not the judge would keep it.</summary>
    public Pair PairOf(ulong key)
    {
        (int row, int other) = Pair.RowsOf(key);
        return Pair.Of(row, other, judge.Judge(this[row], this[other]));
    }

    private RowAtHand Read(int row, (int Row, RowAtHand AtHand)? partner)
    {
        if (row < Kept.Length && Kept[row] is { } fields)
        {
            return new(vectors.Of(row), fields);
        }

        (RowBatch batch, int at) = rows[row];
        ReadRow? like = partner is (int other, { Fields: { } known }) && rows[other] is var source
            ? new(source.Batch, source.Row, known)
            : null;
        RowAtHand read = judge.Read(batch, at, vectors.Of(row), like);
        if (row < Kept.Length)
        {
            Kept[row] = read.Fields;
        }

        return read;
    }
}
