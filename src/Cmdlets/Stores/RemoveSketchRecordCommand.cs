using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsCommon.Remove, "SketchRecord", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class RemoveSketchRecordCommand : RecordCmdlet
{
    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private protected override void Begin()
    {
        base.Begin();
        if (!NamesRecords)
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                "Say which records to remove: give -Id or -Path, or pipe in ids or rows.");
        }
    }

    // The lock is taken only now, so that the ids may come from another cmdlet that writes to the same store.
    private protected override void End()
    {
        string path = ResolveFile(Store);
        if (Named is not { } named || !ShouldProcess(path, $"Remove {named}"))
        {
            return;
        }

        using var transaction = new StoreTransaction(path, TimeSpan.FromSeconds(TimeoutSeconds), Work);
        SketchStore store = transaction.BeginOnExisting();
        Dictionary<string, int> found = Find(store, out string[] ids);
        store.Remove(Known(ids, found).ToHashSet(), Work);
        transaction.Commit(store);
    }
}
