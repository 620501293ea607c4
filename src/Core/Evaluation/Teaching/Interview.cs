using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Core.Evaluation;

/// <summary>
/// One sitting of questions. Each answer is saved, and then refits the run before the next question is picked.
/// </summary>
internal sealed class Interview
{
    /// <summary>So many answers in a row must have changed little before more are said to be of little use.</summary>
    public const int Window = 8;

    // Of the pairs that match.
    private const double LittleShare = 0.01;

    private readonly FieldRun _run;
    private readonly DecisionWriter _file;
    private readonly IReadOnlyList<Answer> _earlier;
    private readonly ulong[] _unnameable;
    private readonly List<Step> _steps = [];
    private readonly bool[] _matches;

    public Interview(FieldRun run, DecisionWriter file)
    {
        (_run, _file, _earlier) = (run, file, run.Verdicts.Answers);
        (_unnameable, _matches) = (Unnameable(run), new bool[run.Verdicts.Pairs.Length]);
        Recount();
        PickQuestion();
    }

    /// <summary>Null when there is none left.</summary>
    public Pair? Question { get; private set; }

    /// <summary>Of this sitting.</summary>
    public int AnswerCount => Answered.Count();

    /// <summary>How many pairs match now.</summary>
    public int MatchCount { get; private set; }

    /// <summary>How many verdicts, besides that on its own pair, the latest answer has turned.</summary>
    public int LatestChange => Answered.LastOrDefault()?.Changed ?? 0;

    /// <summary>The same over the last <see cref="Window"/> answers.</summary>
    public int RecentChange => Answered.TakeLast(Window).Sum(step => step.Changed);

    /// <summary>Whether more answers would change little.</summary>
    public bool IsSettled => AnswerCount >= Window && RecentChange <= LittleShare * MatchCount;

    private IEnumerable<Step> Answered => _steps.Where(step => step.IsSame is not null);

    public void Answer(bool isSame)
    {
        var step = new Step(Question!.Value, isSame);
        _file.Add(DecisionOf(step));
        _steps.Add(step);
        _steps[^1] = step with { Changed = Refit(except: step.Pair) };
        PickQuestion();
    }

    /// <summary>The pair is not asked again in this sitting.</summary>
    public void Skip()
    {
        _steps.Add(new(Question!.Value, IsSame: null));
        PickQuestion();
    }

    /// <summary>Takes back the last answer or skip, and asks that question again.</summary>
    /// <returns>False if this sitting has none.</returns>
    public bool Undo()
    {
        if (_steps is not [.., var last])
        {
            return false;
        }

        if (last.IsSame is not null)
        {
            _file.Remove(DecisionOf(last));
        }

        _steps.RemoveAt(_steps.Count - 1);
        Refit(except: last.Pair);
        Question = last.Pair;
        return true;
    }

    private static ulong KeyOf(Pair pair) => Pair.Key(pair.Row, pair.EarlierRow);

    /// <summary>
    /// The pairs with a row whose id an earlier row has too: a line about them would be read as about that one.
    /// </summary>
    private static ulong[] Unnameable(FieldRun run)
    {
        HashSet<(bool, string)> seen = [];
        bool RepeatsAnId(int row) => !seen.Add((row < run.Input.FirstQuery, run.Input.Id(row)));
        bool[] isHidden = [.. Enumerable.Range(0, run.Input.Rows.Count).Select(RepeatsAnId)];
        return [.. run.Verdicts.Pairs.Where(pair => isHidden[pair.Row] || isHidden[pair.EarlierRow]).Select(KeyOf)];
    }

    private Decision DecisionOf(Step step) =>
        new(_run.Input.Id(step.Pair.Row), _run.Input.Id(step.Pair.EarlierRow), step.IsSame!.Value);

    private int Refit(Pair except)
    {
        var answers = Answered.Select(step => new Answer(step.Pair.Row, step.Pair.EarlierRow, step.IsSame!.Value));
        _run.Apply([.. _earlier, .. answers]);
        return Recount(_run.Verdicts.IndexOf(KeyOf(except)));
    }

    /// <returns>How many verdicts have turned, but for the one at this place.</returns>
    private int Recount(int except = -1)
    {
        (Pair[] pairs, float cut, int changed) = (_run.Verdicts.Pairs, _run.Search.Judge.Cut, 0);
        for (int at = 0; at < pairs.Length; at++)
        {
            bool matches = pairs[at].LogOdds >= cut;
            changed += matches != _matches[at] && at != except ? 1 : 0;
            _matches[at] = matches;
        }

        MatchCount = _matches.AsSpan().Count(true);
        return changed;
    }

    private void PickQuestion() =>
        Question = _run.Questions(_unnameable.Concat(_steps.Select(step => KeyOf(step.Pair))))
        .Select(question => (Pair?)question.Pair).FirstOrDefault();

    /// <param name="IsSame">Null for a skip.</param>
    private sealed record Step(Pair Pair, bool? IsSame, int Changed = 0);
}
