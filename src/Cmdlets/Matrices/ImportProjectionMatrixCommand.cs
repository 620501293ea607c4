using System.Management.Automation;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Import, "ProjectionMatrix", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ProjectionMatrix))]
public sealed class ImportProjectionMatrixCommand : ImportCmdlet
{
    private protected override object Read(string file) => new ProjectionMatrix(MatrixFile.Read(file));
}
