using System.Management.Automation;

namespace SignFull.Cmdlets;

/// <summary>A cmdlet that reads one saved object from each of some files.</summary>
public abstract class ImportCmdlet : SignFullCmdlet
{
    private protected ImportCmdlet()
    {
    }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    private protected abstract object Read(string file);

    private protected sealed override void Process()
    {
        bool literal = ParameterSetName == nameof(LiteralPath);
        foreach (string file in InputPaths.Resolve(SessionState, (literal ? LiteralPath : Path)!, literal, ResolveFile))
        {
            WriteObject(Read(file));
        }
    }
}
