using System.Management.Automation;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Import, "ProjectionMatrix", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ProjectionMatrix))]
public sealed class ImportProjectionMatrixCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    private protected override void Process()
    {
        bool literal = ParameterSetName == nameof(LiteralPath);
        foreach (string file in InputPaths.Resolve(SessionState, (literal ? LiteralPath : Path)!, literal, ResolveFile))
        {
            WriteObject(new ProjectionMatrix(MatrixFile.Read(file)));
        }
    }
}
