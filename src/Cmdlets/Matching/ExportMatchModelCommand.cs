using System.Management.Automation;
using SignFull.Core.Matching.Saving;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Export, "MatchModel", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportMatchModelCommand() : ExportCmdlet("model", nameof(Model))
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [ModelArgument]
    public MatchModel Model { get; set; } = null!;

    private protected override byte[] ToBytes() => ModelFormat.Write(Model.Core);
}
