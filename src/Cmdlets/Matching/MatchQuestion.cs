using System.Management.Automation;
using SignFull.Cmdlets;
using SignFull.Core.Matching;

namespace SignFull;

/// <summary>Two rows about which an answer would teach much.</summary>
public sealed class MatchQuestion
{
    internal MatchQuestion(FieldRun run, Pair pair)
    {
        (QueryId, MatchId) = (run.Input.Id(pair.Row), run.Input.Id(pair.EarlierRow));
        (MatchProbability, Similarity) = (Bits.ToProbability(pair.LogOdds), pair.Similarity);
        (QueryRow, MatchRow) = (Original(pair.Row), Original(pair.EarlierRow));
        (QueryText, MatchText) = (run.TextOf(pair.Row), run.TextOf(pair.EarlierRow));

        PSObject Original(int row) => RowObjects.Original(run.Input[row].Batch, run.Input[row].Row);
    }

    /// <summary>The later row; in a join, the row of the first input.</summary>
    public string QueryId { get; }

    public string MatchId { get; }

    public double MatchProbability { get; }

    public double Similarity { get; }

    /// <summary>The compared columns on one line.</summary>
    public string QueryText { get; }

    public string MatchText { get; }

    public PSObject QueryRow { get; }

    public PSObject MatchRow { get; }
}
