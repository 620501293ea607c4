using System.Collections;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Matching;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Set, "SketchStore", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class SetSketchStoreCommand : SignFullCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path")]
    public string Store { get; set; } = null!;

    [Parameter]
    public double Threshold { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public IDictionary? Rename { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private protected override void Begin()
    {
        if (!Array.Exists([nameof(Threshold), nameof(Rename)], IsBound))
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, "Say what to change: give -Threshold or -Rename.");
        }
    }

    private protected override void Process()
    {
        string path = ResolveFile(Store);
        double? threshold = IsBound(nameof(Threshold)) ? Check.Cosine(nameof(Threshold), Threshold) : null;
        if (!ShouldProcess(path, "Change settings"))
        {
            return;
        }

        using var transaction = new StoreTransaction(path, TimeSpan.FromSeconds(TimeoutSeconds), Work);
        SketchStore store = transaction.BeginOnExisting();
        foreach (DictionaryEntry rename in Rename ?? new Hashtable())
        {
            store.Settings = store.Settings.Renaming(InvariantText.Of(rename.Key), InvariantText.Of(ShellValues.Plain(rename.Value)));
        }

        if (threshold is not null)
        {
            StoreCut.Set(store, threshold.Value, Work);
        }

        transaction.Commit(store);
    }
}
