using SignFull.Core.Evaluation;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using static System.FormattableString;

namespace SignFull.Cmdlets;

/// <summary>Puts an interview's questions to a terminal, and its keys to the interview.</summary>
/// <param name="most">The answers after which it ends by itself.</param>
internal sealed class Dialogue(Terminal terminal, FieldRun run, Interview interview, int most)
{
    private const string Prompt = "The same? [y]es [n]o [s]kip [u]ndo [a]ll columns [q]uit: ";
    private const string Keys = "ynsuaq";

    // The title, the prompt, and what is said of the answer before.
    private const int LinesAround = 6;

    public void Run()
    {
        Terminal.ForgetKeys();
        bool showsAll = false;
        while (interview.Question is { } pair && interview.AnswerCount < most)
        {
            Show(pair, showsAll);
            char key = ReadChoice();
            showsAll = key == 'a' && !showsAll;
            if (key == 'q')
            {
                break;
            }

            Act(key);
        }

        terminal.WriteLine();
    }

    /// <summary>What was saved, and whether to go on another time.</summary>
    public IEnumerable<string> Closing(string file)
    {
        yield return interview.AnswerCount == 0
            ? $"Nothing was added to {file}."
            : $"{Count(interview.AnswerCount, "answer")} added to {file}. Give it to -Decision in later runs.";
        if (interview.AnswerCount > 0 && run.Input.GoesByNumber)
        {
            yield return MovedRows.Caveat;
        }

        if (interview.Question is null)
        {
            yield return "There is no pair left to ask about.";
        }
        else if (interview.AnswerCount >= Interview.Window)
        {
            yield return Outlook() + (interview.IsSettled ? "" : " Run this again to go on.");
        }
    }

    private static string Count(int count, string thing) => Invariant($"{count:N0} {thing}{(count == 1 ? "" : "s")}");

    private string Outlook() =>
        Invariant($"The last {Interview.Window} answers changed {Count(interview.RecentChange, "other verdict")}")
        + (interview.IsSettled ? ": more answers would change little." : ", so more would help.");

    private void Show(Pair pair, bool showsAll)
    {
        (int width, int height) = terminal.Size;
        (string id, string otherId) = (run.Input.Id(pair.Row), run.Input.Id(pair.EarlierRow));
        (string, string) heading = run.Input.FirstQuery is null
            ? ($"Row {id}", $"Row {otherId}")
            : ($"Input {id}", $"Reference {otherId}");
        List<Reason> columns = Explanation.OfColumns(
            run.Search.Model, run.Verdicts.Lessons, run.Input.Rows, run.Search.Judged, pair.Row, pair.EarlierRow);

        terminal.WriteLine();
        terminal.WriteLine(Invariant($"Question {interview.AnswerCount + 1:N0} of {most:N0}"));
        new PairSheet(width, height - LinesAround, terminal.HasColour).Draw(heading, columns, showsAll)
            .ForEach(terminal.WriteLine);
        terminal.Write(Prompt);
    }

    private char ReadChoice()
    {
        while (true)
        {
            ConsoleKeyInfo pressed = terminal.ReadKey();
            char key = pressed.Key == ConsoleKey.Escape ? 'q' : char.ToLowerInvariant(pressed.KeyChar);
            if (Keys.Contains(key, StringComparison.Ordinal))
            {
                terminal.WriteLine($"{key}");
                return key;
            }
        }
    }

    private void Act(char key)
    {
        switch (key)
        {
            case 'y' or 'n':
                interview.Answer(isSame: key == 'y');
                string changed = Count(interview.LatestChange, "other verdict");
                string matches = Invariant($"matching pairs: {interview.MatchCount:N0}");
                terminal.WriteLine($"Saved. That changed {changed}; {matches}.");
                if (interview is { IsSettled: true, Question: not null } && interview.AnswerCount < most)
                {
                    terminal.WriteLine(Outlook());
                }

                break;
            case 's':
                interview.Skip();
                break;
            case 'u':
                terminal.WriteLine(interview.Undo() ? "Taken back." : "There is nothing to take back.");
                break;
        }
    }
}
