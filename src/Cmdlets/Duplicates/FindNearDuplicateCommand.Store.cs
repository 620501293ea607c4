using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Matching;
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
    public int ProjectionCount { get; set; } = StoreFounder.CosineProjectionCount;

    [Parameter]
    public SwitchParameter ReplaceRecord { get; set; }

    [Parameter]
    [ValidateRange(0, int.MaxValue)]
    public int TimeoutSeconds { get; set; } = StoreArguments.DefaultTimeoutSeconds;

    private void BeginStore()
    {
        if (Store is null)
        {
            string? parameter = FirstBound(
                nameof(NoUpdate), nameof(KeepProperty), nameof(ProjectionCount), nameof(ReplaceRecord),
                nameof(TimeoutSeconds));
            if (parameter is not null)
            {
                throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                    $"-{parameter} is about a store. Name one with -Store, or leave -{parameter} out.");
            }

            return;
        }

        CoreMatrix.CheckProjectionCount(MatrixKind.Gaussian, ProjectionCount);
        if (Matrix is not null && IsBound(nameof(ProjectionCount)) && ProjectionCount != Matrix.ProjectionCount)
        {
            throw FitArguments.FixedByMatrix(nameof(ProjectionCount));
        }

        if (Matrix is not null && BlankValue.Length > 0)
        {
            throw FitArguments.FixedByMatrix(nameof(BlankValue));
        }

        // A script from before matching by fields may give a store its own -Threshold or -Matrix, so those do not
        // insist on cosine.
        var request = new StoreRequest
        {
            Matrix = Matrix?.Core,
            Model = _options.Model,
            IsByFields = _asked == MatchMethod.Fields ? true : MatchBy is null ? null : false,
            PrefersFields = _asked is null,
            CleansText = true,
            ProjectionCount = IsBound(nameof(ProjectionCount)) ? ProjectionCount : null,
            Seed = IsBound(nameof(Seed)) ? Seed : null,
            Fields = _options.Fields,
            Standardize = Standardize,
            As = RowOptions.As,
            Dimension = RowOptions.Dimension,
            GroupBy = IsBound(nameof(GroupBy)) ? GroupBy : null,
            Threshold = _options.Threshold,
            MinimumProbability = IsBound(nameof(MinimumProbability)) ? _options.MinimumProbability : null,
        };
        _store = new StoreRun(ResolveFile(Store), request, Work);
        StoreAccess access = NoUpdate ? StoreAccess.Look
            : ShouldProcess(_store.Path, "Record rows") ? StoreAccess.Write
            : StoreAccess.Rehearse;
        _store.Open(access, TimeSpan.FromSeconds(TimeoutSeconds));
    }

    private void WriteAgainst(StoreRun store)
    {
        KeepRule? keep = Keep is null ? null : _options.Keep;
        StoreDeduplicator deduplicator = store.Match(_rows, _options, keep, mayReplace: ReplaceRecord);
        StoreSettings settings = store.Settings!;
        DuplicateRun run = Describe(settings.Threshold!.Value, deduplicator.ChoseThreshold) with
        {
            Store = store.Path,
            Keep = KeepRuleFor(settings.IsByFields ? MatchMethod.Fields : MatchMethod.Cosine),
            GroupBy = settings.GroupBy,
            Layout = settings.Renames.LayoutIn(_rows.Batches[0]),
            IsByFields = settings.IsByFields,
            Options = settings.Applied(_options),
            Columns = settings.UsesOf(_rows.Batches[0]),
        };
        string known = deduplicator.Known.Length > 0 ? Environment.NewLine + deduplicator.Known : "";
        if (Returning != ReturnKind.Pairs)
        {
            Groups groups = deduplicator.Group();
            store.StopReading();
            run = Announce(run, Summaries.OfGroups(groups, run.Columns) + known);
            WriterFor(run).WriteRows(groups, Returning);
            return;
        }

        var (stored, within) = deduplicator.Pairs();
        store.StopReading();
        DuplicateWriter writer = WriterFor(run);
        stored.ForEach(pair => writer.WritePair(pair.Id, pair.StoredId, pair.Judgement));
        long count = stored.Count + writer.WritePairs(within);
        Announce(run, Summaries.OfPairs(_rows.Count, count, run.Columns) + known);
    }
}
