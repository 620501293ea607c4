using SignFull.Core.Common;
using static System.FormattableString;

namespace SignFull.Core.Matching.Decisions;

/// <summary>
/// Decisions that name rows by number fit any file. On another file, or on the same one sorted anew, they are about
/// strangers, and would merge them.
/// </summary>
internal static class MovedRows
{
    public const string Caveat =
        "Ids are row numbers, so saved decisions hold only while the rows stay in this order. "
        + "-IdProperty names a lasting id.";

    // Nobody is asked about rows less alike than this, unless they share a key.
    private const double Unrelated = MatchModel.ScanRadius;

    // A few lines may have been written by hand, about rows that only a person can connect.
    private const int LeastToRefuse = 10;

    /// <summary>Refuses answers that are mostly about unrelated rows, and warns of any that joins such rows.</summary>
    public static void Check(MatchInput input, IEnumerable<Answer> answers, Func<Answer, double> cosineOf, Work work)
    {
        if (!input.GoesByNumber)
        {
            return;
        }

        Answer[] decided = [.. answers.Where(answer => answer.Teaches)];
        Answer[] unrelated = Array.FindAll(decided, answer => cosineOf(answer) < Unrelated);
        const string Remedy = "Use the rows in the order in which they were reviewed, "
            + "or review them again with -IdProperty, which names a lasting id.";
        if (decided.Length >= LeastToRefuse && 3 * unrelated.Length >= 2 * decided.Length)
        {
            throw new SignFullException(ErrorId.InvalidDecision, Fault.Data,
                Invariant($"The decisions name rows by number, and {unrelated.Length:N0} of their {decided.Length:N0} ")
                + $"pairs are nothing alike here, such as rows {Rows(unrelated[0])}. "
                + $"They seem to be about another file, or another order. {Remedy}");
        }

        if (Array.FindAll(unrelated, answer => answer.IsSame) is [var joined, ..])
        {
            work.Warn($"A decision joins rows {Rows(joined)}, which are nothing alike. "
                + $"If that is a slip, the rows may have moved since it was made. {Remedy}");
        }

        string Rows(Answer answer) => $"{input.Id(answer.Row)} and {input.Id(answer.EarlierRow)}";
    }
}
