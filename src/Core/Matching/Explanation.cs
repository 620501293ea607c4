using SignFull.Core.Matching.Decisions;
using SignFull.Core.Matching.Evidence;
using SignFull.Core.Matching.Scoring;
using SignFull.Core.Records;

namespace SignFull.Core.Matching;

/// <summary>One reason for or against a pair.</summary>
/// <param name="Column">A column's name or, in brackets, another source of evidence.</param>
/// <param name="Bits">For the pair if positive.</param>
internal sealed record Reason(string Column, string Left, string Right, string Agreement, double Bits);

/// <summary>Why a run gave a pair its log-odds. The reasons add up to them.</summary>
internal sealed record Explanation(Pair Pair, bool IsMatch, IReadOnlyList<Reason> Reasons)
{
    public const string Ignored = "Ignored";

    // Rounding leaves this much between two sums of the same floats.
    private const double Negligible = 1e-3;

    public static Explanation Of(FieldRun run, int row, int other)
    {
        (MatchModel model, Verdicts verdicts) = (run.Search.Model, run.Verdicts);
        (int one, int two) = (run.Distinct.StandIn(row), run.Distinct.StandIn(other));
        ulong key = Pair.Key(Math.Max(one, two), Math.Min(one, two));
        int at = verdicts.IndexOf(key);
        Pair judged = Vetoes.Cap(run.Search.Judged.PairOf(key)), untaught = at >= 0 ? verdicts.Untaught[at] : judged,
            final = run.PairOf(row, other);

        List<Reason> reasons = OfColumns(model, verdicts.Lessons, run.Input.Rows, run.Search.Judged, row, other);
        double columns = reasons.Sum(reason => reason.Bits), taught = verdicts.Lessons.Correction(untaught);
        Add("(prior)", "Any two rows", model.Scorer.Prior);
        Add("(other rows)", "Rivals", untaught.LogOdds - judged.LogOdds);
        Add("(lessons)", "Answers", judged.LogOdds + taught - model.Scorer.Prior - columns);
        bool isAnswered = verdicts.Answers.Any(answer => answer.Key == key),
            isSettled = one == two || judged.Pattern.IsSettled;
        (string source, string why) = isAnswered ? ("(decision)", "Answered")
            : isSettled ? ("(settled)", "Equal") : ("(group)", "Linked");
        Add(source, why, final.LogOdds - reasons.Sum(reason => reason.Bits));
        return new(final, run.Input.FirstQuery is null ? run.AreGrouped(row, other) : run.Search.Judge.Accepts(
            final.Judgement), reasons);

        void Add(string name, string text, double bits) =>
            reasons.AddRange(Math.Abs(bits) > Negligible ? [new(name, "", "", text, bits)] : []);
    }

    /// <summary>The evidence of each of the model's columns, with the lessons about it.</summary>
    public static List<Reason> OfColumns(
        MatchModel model, Lessons lessons, RowTable table, JudgedRows rows, int row, int other)
    {
        (RowAtHand left, RowAtHand right) = (rows[row], rows[other]);
        var compared = new Comparison[model.Compared.Length];
        float[] evidence = new float[compared.Length];
        model.Compare(left.Fields!, right.Fields!, compared);
        float logOdds = model.Scorer.Score(compared, (float)left.Vector.Cosine(right.Vector), evidence: evidence);
        if (model.Vetoes.Find(compared) is >= 0 and int veto)
        {
            evidence[veto] += Math.Min(Vetoes.Ceiling - logOdds, 0);
        }

        var reasons = new List<Reason>();
        for (int column = 0, at = 0; column < model.Columns.Count; column++)
        {
            var reason = new Reason(model.Columns[column].Name, Text(row, column), Text(other, column), Ignored, 0);
            if (model.Columns[column].IsCompared)
            {
                Agreement agreement = compared[at].Agreement;
                int place = agreement == Agreement.Blank ? -1 : Array.IndexOf(model.PatternColumns, at);
                reason = reason with
                {
                    Agreement = agreement.ToString(),
                    Bits = evidence[at++] + (place < 0 ? 0 : lessons.Weights[Lessons.TermOf(place, agreement)]),
                };
            }

            reasons.Add(reason);
        }

        return reasons;

        string Text(int of, int column) =>
            table[of] is var (batch, place) ? batch.Text(place, column).Trim().ToString() : "";
    }
}
