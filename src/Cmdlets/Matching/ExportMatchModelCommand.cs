using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching.Saving;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Export, "MatchModel", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportMatchModelCommand : SignFullCmdlet
{
    private byte[]? _bytes;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [ModelArgument]
    public MatchModel Model { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Process() => _bytes = _bytes is null
        ? ModelFormat.Write(Model.Core)
        : throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
            "A file holds one model, but several were piped in. Export each to a path of its own.");

    private protected override void End()
    {
        byte[] bytes = _bytes ?? throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
            "No model was piped in, so nothing was written. Pipe in one, or give it with -Model.");
        if (ResolveOutputFile(Path, NoClobber, Force) is { } file)
        {
            AtomicFile.Write(file, stream => stream.Write(bytes));
        }
    }
}
