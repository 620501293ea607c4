using System.Management.Automation;
using SignFull.Core.Partitioning;
using Folder = SignFull.Core.Partitioning.WorkFolder;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Get, "DuplicateStage")]
[OutputType(typeof(DuplicateStage))]
public sealed class GetDuplicateStageCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    public string WorkFolder { get; set; } = "";

    private protected override void Process()
    {
        var folder = Folder.Open(ResolveFile(WorkFolder));
        foreach (Stage stage in Enum.GetValues<Stage>())
        {
            WriteObject(new DuplicateStage(folder.Root, StageStatus.Of(folder, stage, Work)));
        }
    }
}
