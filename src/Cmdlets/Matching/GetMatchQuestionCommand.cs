using System.Management.Automation;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Get, "MatchQuestion")]
[OutputType(typeof(MatchQuestion))]
public sealed class GetMatchQuestionCommand : PairingCmdlet
{
    [Parameter]
    [ValidateRange(1, QuestionPicker.PoolSize)]
    public int Count { get; set; } = 20;

    private protected override void EndRows()
    {
        FieldRun run = Run();
        foreach ((Pair pair, _) in run.Questions().Take(Count))
        {
            WriteObject(new MatchQuestion(run, pair));
        }
    }
}
