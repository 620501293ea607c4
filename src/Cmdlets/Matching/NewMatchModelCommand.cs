using System.Management.Automation;
using SignFull.Core.Matching;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.New, "MatchModel")]
[OutputType(typeof(MatchModel))]
public sealed class NewMatchModelCommand : PairingCmdlet
{
    private protected override void EndRows()
    {
        FieldRun run = Run();
        WriteObject(new MatchModel(run.Model, ColumnUse.Of(run.Model, run.Input.Pairing)));
    }
}
