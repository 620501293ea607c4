using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Files;
using SignFull.Core.Storage.Parts;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Merge, "SketchStore", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class MergeSketchStoreCommand : SignFullCmdlet
{
    private readonly List<string> _sources = [];

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("Destination")]
    public string Store { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    [SupportsWildcards]
    [Alias("Path")]
    public string[] Source { get; set; } = [];

    [Parameter]
    public SwitchParameter ReplaceRecord { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private protected override void Process() =>
        _sources.AddRange(InputPaths.Resolve(SessionState, Source, literal: MyInvocation.ExpectingInput, ResolveFile));

    private protected override void End()
    {
        string path = ResolveFile(Store);
        string[] sources = [.. _sources.Except([path], FilePaths.Comparer)];
        if (sources.Length == 0 || !ShouldProcess(path, $"Merge in {string.Join(", ", sources)}"))
        {
            return;
        }

        using var transaction = new StoreTransaction(path, TimeSpan.FromSeconds(TimeoutSeconds), Work);
        SketchStore? target = transaction.Begin();
        foreach (string file in sources)
        {
            using var reader = new StoreReader(file, Work);
            SketchStore source = reader.Open(TimeSpan.FromSeconds(TimeoutSeconds));
            target ??= new SketchStore(source.Settings, new StoreParts(path));
            new StoreMerger(target, source, Work).Merge(ReplaceRecord);
        }

        transaction.Commit(target!);
    }
}
