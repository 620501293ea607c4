using System.Management.Automation;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Export, "ProjectionMatrix", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportProjectionMatrixCommand() : ExportCmdlet("matrix", nameof(Matrix))
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [MatrixArgument]
    public ProjectionMatrix Matrix { get; set; } = null!;

    private protected override byte[] ToBytes() => Matrix.Core.ToBytes();
}
