using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Projections;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Export, "ProjectionMatrix", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportProjectionMatrixCommand : SignFullCmdlet
{
    private Matrix? _matrix;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [MatrixArgument]
    public ProjectionMatrix Matrix { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Process() => _matrix = _matrix is null
        ? Matrix.Core
        : throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument, "A file holds one matrix, but several were piped in. Export each to a path of its own.");

    private protected override void End()
    {
        byte[] bytes = _matrix?.ToBytes() ?? throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, "No matrix was piped in, so nothing was written. Pipe in one, or give it with -Matrix.");
        if (ResolveOutputFile(Path, NoClobber, Force) is { } file)
        {
            AtomicFile.Write(file, stream => stream.Write(bytes));
        }
    }
}
