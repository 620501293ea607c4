using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsDiagnostic.Test, "SketchStore")]
[OutputType(typeof(bool))]
public sealed class TestSketchStoreCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path")]
    public string Store { get; set; } = null!;

    private protected override void Process()
    {
        string path = ResolveFile(Store);
        string? problem = Problem(path);
        if (problem is not null)
        {
            Work.Warn(problem);
        }

        WriteObject(problem is null);
    }

    /// <summary>A store that is busy or off limits may be sound, so those stay errors.</summary>
    private string? Problem(string path)
    {
        try
        {
            using var reader = new StoreReader(path, Work);
            SketchStore store = reader.Open(Patience.Usual, checksAll: true);
            return new StoreCheck(store, Work).FindFault() is { } fault
                ? StoreErrors.Damaged(path, fault).Message
                : null;
        }
        catch (SignFullException e) when (e.Fault is Fault.Data or Fault.NotFound)
        {
            return e.Message;
        }
    }
}
