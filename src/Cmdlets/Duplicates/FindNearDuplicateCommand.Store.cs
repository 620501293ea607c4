using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Features.Text.Cleaning;
using SignFull.Core.Matching.Grouping;
using SignFull.Core.Projections;
using SignFull.Core.Storage;
using SignFull.Core.Storage.Matching;
using CoreMatrix = SignFull.Core.Projections.Matrix;

namespace SignFull.Cmdlets;

// The half of Find-NearDuplicate that works against a store.
public sealed partial class FindNearDuplicateCommand
{
    private StoreRun? _store;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Store { get; set; }

    [Parameter]
    public SwitchParameter NoUpdate { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] KeepProperty { get; set; } = [];

    [Parameter]
    public int ProjectionCount { get; set; } = StoreRun.DefaultProjectionCount;

    [Parameter]
    public SwitchParameter ReplaceRecord { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private void BeginStore()
    {
        if (Store is null)
        {
            if (Array.Find([nameof(NoUpdate), nameof(KeepProperty), nameof(ProjectionCount), nameof(ReplaceRecord), nameof(TimeoutSeconds)], IsBound) is { } parameter)
            {
                throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, $"-{parameter} is about a store. Name one with -Store, or leave -{parameter} out.");
            }

            return;
        }

        CoreMatrix.CheckProjectionCount(MatrixKind.Gaussian, ProjectionCount);
        if (Matrix is not null && IsBound(nameof(ProjectionCount)) && ProjectionCount != Matrix.ProjectionCount)
        {
            throw FitArguments.FixedByMatrix(nameof(ProjectionCount));
        }

        var request = new StoreRequest
        {
            Matrix = Matrix?.Core,
            ProjectionCount = IsBound(nameof(ProjectionCount)) ? ProjectionCount : null,
            Seed = IsBound(nameof(Seed)) ? Seed : null,
            Fit = _fit with { Cleaning = TextCleaning.NumbersOnly },
            As = RowOptions.As,
            Dimension = RowOptions.Dimension,
            GroupBy = IsBound(nameof(GroupBy)) ? GroupBy : null,
            Threshold = _options.Threshold,
        };
        _store = new StoreRun(ResolveFile(Store), request, Work);
        _store.Open(NoUpdate ? StoreAccess.Look : ShouldProcess(_store.Path, "Record rows") ? StoreAccess.Write : StoreAccess.Rehearse, TimeSpan.FromSeconds(TimeoutSeconds));
    }

    private void WriteAgainst(SketchStore store)
    {
        var deduplicator = new StoreDeduplicator(store, _rows, _options, mayReplace: ReplaceRecord || NoUpdate, Work);
        DuplicateRun run = Describe(deduplicator.Threshold, deduplicator.ChoseThreshold) with
        {
            Store = _store!.Path,
            GroupBy = store.Settings.GroupBy,
            Layout = store.Settings.Renames.LayoutIn(_rows.Batches[0]),
        };
        Announce(run, "");
        DuplicateWriter writer = WriterFor(run);
        if (Returning != ReturnKind.Pairs)
        {
            Groups groups = deduplicator.Group();
            _store.StopReading();
            writer.WriteRows(groups, Returning);
            return;
        }

        List<(string Id, string StoredId, Link Link)> stored = deduplicator.StoredPairs();
        _store.StopReading();
        foreach ((string id, string storedId, Link link) in stored)
        {
            writer.WritePair(id, storedId, link.Judgement);
        }

        writer.WritePairs(deduplicator.Pairs());
    }
}
