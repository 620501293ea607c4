using SignFull.Core.Common;
using SignFull.Core.Features;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>The rows of a table before a judge.</summary>
internal sealed class JudgedRows(RowTable rows, RowVectors vectors, PairJudge judge, Work work)
{
    public PairJudge Judge => judge;

    /// <summary>Safe on any thread.</summary>
    public RowAtHand this[int row]
    {
        get
        {
            (RowBatch batch, int at) = rows[row];
            return judge.Read(batch, at, vectors.Of(row));
        }
    }

    /// <inheritdoc cref="PairJudge.Confirm"/>
    public Pair[][] Confirm(IReadOnlyList<ulong> proposed) => judge.Confirm(proposed, row => this[row], work);
}
