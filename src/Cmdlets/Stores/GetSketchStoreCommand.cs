using System.Management.Automation;
using SignFull.Core.Storage.Files;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Get, "SketchStore")]
[OutputType(typeof(SketchStoreInfo))]
public sealed class GetSketchStoreCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path")]
    public string Store { get; set; } = null!;

    private protected override void Process()
    {
        string path = ResolveFile(Store);
        WriteObject(StoreReader.Read(path, Work, store => new SketchStoreInfo(path, store)));
    }
}
