using System.IO.Enumeration;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;
using SignFull.Core.Records.Cells;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsData.Export, "DuplicateReport", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportDuplicateReportCommand : SignFullCmdlet
{
    private readonly HashSet<DuplicateRun> _runs = new(ReferenceEqualityComparer.Instance);
    private ReviewRows _rows = null!;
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
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Begin()
    {
        if (!MyInvocation.ExpectingInput && !IsBound(nameof(InputObject)))
        {
            throw new SignFullException(ErrorId.MissingParameter, Fault.Argument, "There are no rows to report on. Pipe in the output of Find-NearDuplicate.");
        }

        Check.Cosine(nameof(Threshold), Threshold);
        _rows = new(name => (Property.Length == 0 || Property.Any(pattern => Matches(pattern, name))) && !ExcludeProperty.Any(pattern => Matches(pattern, name)));
        _file = ResolveOutputFile(Path, NoClobber, Force);
    }

    private protected override void Process()
    {
        foreach (object? item in InputObject?.BaseObject as IEnumerable<object?> ?? [InputObject])
        {
            if (item is not null)
            {
                var row = PSObject.AsPSObject(item);
                _rows.Add(row);
                Work.Progress("Reading rows", _rows.Count);
                if (DuplicateRun.Of(row) is { } run && _runs.Add(run))
                {
                    Guard.Reads(run.Files);
                }
            }
        }
    }

    private protected override void End()
    {
        // A misspelt exclusion would put a private column in a page that gets mailed.
        if (_rows.Count > 0 && Property.Concat(ExcludeProperty).FirstOrDefault(pattern => !_rows.Properties.Any(name => Matches(pattern, name))) is { } unknown)
        {
            throw new SignFullException(ErrorId.ColumnNotFound, Fault.Argument, $"The rows have no column '{unknown}'. Choose from: {ColumnSet.List([.. _rows.Properties], 30)}.") { Target = unknown };
        }

        ReviewSettings settings = RunSummary.Of(Title, _runs.Count == 1 ? _runs.First() : null, IsBound(nameof(Threshold)) ? Threshold : null);
        if (_rows.Groups.AmbiguousKeepers.FirstOrDefault() is { } repeated)
        {
            string note = $"Several kept rows have the id '{repeated}', so a duplicate may be shown under the wrong one, and a decision applies to them all. Give Find-NearDuplicate an -IdProperty that is unique.";
            Work.Warn(note);
            settings = settings with { Notes = [.. settings.Notes, note] };
        }

        if (_file is not null)
        {
            ReviewPage.Write(_file, _rows.Columns, _rows.Groups.LeastCertainFirst(), settings, Work);
        }
    }

    private static bool Matches(string pattern, string name) =>
        pattern.Equals(name, StringComparison.OrdinalIgnoreCase) || FileSystemName.MatchesSimpleExpression(pattern, name);
}
