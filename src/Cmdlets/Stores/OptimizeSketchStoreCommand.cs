using System.Management.Automation;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Optimize, "SketchStore", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class OptimizeSketchStoreCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path")]
    public string Store { get; set; } = null!;

    [Parameter]
    public SwitchParameter Refit { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private protected override void Process()
    {
        string path = ResolveFile(Store);
        if (ShouldProcess(path, "Rebuild store"))
        {
            using var transaction = new StoreTransaction(path, TimeSpan.FromSeconds(TimeoutSeconds), Work);
            SketchStore store = transaction.BeginOnExisting(checksAll: true);
            if (Refit)
            {
                StoreRefit.Refit(store, Work);
            }

            transaction.Rebuild(store);
        }
    }
}
