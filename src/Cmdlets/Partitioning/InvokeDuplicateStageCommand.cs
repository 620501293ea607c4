using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Partitioning;
using Folder = SignFull.Core.Partitioning.WorkFolder;
using Stages = SignFull.Core.Partitioning.Stage;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsLifecycle.Invoke, "DuplicateStage", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class InvokeDuplicateStageCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [ValidateNotNullOrEmpty]
    public string WorkFolder { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true)]
    [ValidateSet(
        nameof(Stages.Read), nameof(Stages.Fit), nameof(Stages.Sketch), nameof(Stages.Threshold), nameof(Stages.Band),
        nameof(Stages.Propose), nameof(Stages.Gather), nameof(Stages.Confirm), nameof(Stages.Group), nameof(Stages.Write))]
    public string Stage { get; set; } = "";

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TaskIndex { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int TaskCount { get; set; } = 1;

    private protected override void Begin()
    {
        if (IsBound(nameof(TaskIndex)) != IsBound(nameof(TaskCount)))
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, "-TaskIndex and -TaskCount go together. Give both, or neither to run the whole stage.");
        }

        if (TaskIndex >= TaskCount)
        {
            throw new SignFullException(ErrorId.ValueOutOfRange, Fault.Argument,
                FormattableString.Invariant($"-TaskIndex counts from 0, so with -TaskCount {TaskCount} it is at most {TaskCount - 1}, not {TaskIndex}."))
            { Target = TaskIndex };
        }
    }

    private protected override void Process()
    {
        var folder = Folder.Open(ResolveFile(WorkFolder));
        if (ShouldProcess(folder.Root, $"Run stage {Stage}"))
        {
            StageRunner.Run(folder, Enum.Parse<Stages>(Stage, ignoreCase: true), TaskIndex, TaskCount, Work);
        }
    }
}
