using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Export, "DuplicateReport", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportDuplicateReportCommand : SignFullCmdlet
{
    private ColumnFilter _filter = null!;
    private ReviewRows _rows = null!;
    private RunFinder? _finder;
    private string? _file;

    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "PSPath", "LP")]
    public string Path { get; set; } = "";

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Property { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNull]
    public string[] ExcludeProperty { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string Title { get; set; } = "Duplicate review";

    [Parameter]
    public double Threshold { get; set; }

    [Parameter]
    [ValidateRange(0, 100_000)]
    public int NearMissCount { get; set; } = 100;

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Begin()
    {
        if (!MyInvocation.ExpectingInput && !IsBound(nameof(InputObject)))
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument,
                "There are no rows to report on. Pipe in the output of Find-NearDuplicate or Join-NearMatch.");
        }

        Check.Cosine(nameof(Threshold), Threshold);
        _rows = new(_filter = new(Property, ExcludeProperty));
        _file = ResolveOutputFile(Path, NoClobber, Force);
        _finder = new(MyInvocation.PipelinePosition);
    }

    private protected override void Process()
    {
        foreach (object? item in InputObject?.BaseObject as IEnumerable<object?> ?? [InputObject])
        {
            if (item is not null)
            {
                var row = PSObject.AsPSObject(item);
                if (_finder!.Add(row) is { } run)
                {
                    Guard.Reads([.. run.Files, .. run.ReferenceFiles]);
                    _filter.Follow(run);
                }

                _rows.Add(row);
                Work.Progress("Reading rows", _rows.Count);
            }
        }
    }

    private protected override void End()
    {
        ReviewSettings settings = Settings(_finder!);
        if (_finder!.IsStraight && settings is { Input: { } input, MostNearMisses: > 0 })
        {
            // Near misses need their columns even if no row has brought them.
            _rows.AddColumnsOf(input);
        }

        _rows.CheckFilter();
        if (_rows.Groups.AmbiguousKeepers.FirstOrDefault() is { } repeated)
        {
            string note =
                $"Several kept rows have the id '{repeated}', so a duplicate may be shown under the wrong one, "
                + "and a decision applies to them all. Give Find-NearDuplicate an -IdProperty that is unique.";
            Work.Warn(note);
            settings = settings with { Notes = [.. settings.Notes, note] };
        }

        if (_file is not null)
        {
            ReviewPage.Write(_file, Review.Of(_rows.Columns, _rows.Groups.ToArray(), settings, Work), Work);
        }
    }

    private protected override void Release() => _finder?.Dispose();

    private ReviewSettings Settings(RunFinder finder)
    {
        double? threshold = IsBound(nameof(Threshold)) ? Threshold : null;
        if (finder.Run is not { } run || run.IsJoin != (_rows.IsJoin ?? run.IsJoin))
        {
            return RunSummary.OfUnknown(Title, threshold, _rows.Count) with { IsJoin = _rows.IsJoin == true };
        }

        // Near misses are rows that were not piped in, so they would undo a filter.
        ReviewSettings settings = RunSummary.Of(Title, run, threshold);
        return settings with
        {
            MostNearMisses = finder.IsWhole ? NearMissCount : 0,
            Notes = [.. settings.Notes, .. RunSummary.NotesOnPipeline(run, finder)],
        };
    }
}
