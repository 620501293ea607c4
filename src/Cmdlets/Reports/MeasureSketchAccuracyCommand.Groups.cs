using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;
using SignFull.Core.Matching;
using SignFull.Core.Matching.Decisions;
using SignFull.Core.Records;

namespace SignFull.Cmdlets;

// The half of Measure-SketchAccuracy that scores groups against labels.
public sealed partial class MeasureSketchAccuracyCommand
{
    private DedupOptions _options = null!;
    private IReadOnlyList<ColumnUse> _columns = [];

    // Null to try both methods on text.
    private MatchMethod? _asked;

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? TruthProperty { get; set; }

    [Parameter]
    [ValidateSet(nameof(KeepRule.Typical), nameof(KeepRule.First), nameof(KeepRule.Last))]
    public string Keep { get; set; } = nameof(KeepRule.Typical);

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] GroupBy { get; set; } = [];

    [Parameter]
    [ValidateSet(nameof(MatchMethod.Fields), nameof(MatchMethod.Cosine))]
    public string? MatchBy { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Decision { get; set; } = [];

    private void BeginGrouping()
    {
        string[] aboutGroups = [nameof(Keep), nameof(GroupBy), nameof(MatchBy), nameof(Decision)];
        if (TruthProperty is null && Array.Find(aboutGroups, IsBound) is { } groupingOnly)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                $"-{groupingOnly} shapes the groups that -TruthProperty scores. Give that too, or leave it out.");
        }

        // As with Find-NearDuplicate, these ask for cosine.
        string? forCosine = Array.Find([nameof(Threshold), nameof(Standardize)], IsBound);
        _asked = MatchBy is not null ? Enum.Parse<MatchMethod>(MatchBy, ignoreCase: true)
            : forCosine is null ? null : MatchMethod.Cosine;
        if (_asked == MatchMethod.Fields && forCosine is not null)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument,
                $"-{forCosine} is for matching by cosine, and -MatchBy Fields for matching by fields. "
                + "Leave one of them out.");
        }

        _options = new()
        {
            Keep = Enum.Parse<KeepRule>(Keep, ignoreCase: true),
            GroupBy = GroupBy,
            Seed = Seed,
            Fields = new() { Named = Property ?? [], Weights = _fit.Weights },
            Decisions = DecisionFile.Read(ResolveInputFiles(Decision), Work),
        };
    }

    private IEnumerable<GroupingAccuracy> MeasureGrouping(string truthColumn)
    {
        if (_rows.Layout!.Columns?.Contains(truthColumn, StringComparer.OrdinalIgnoreCase) == true)
        {
            Work.Warn($"-Property includes '{truthColumn}', so the answer is part of what is compared and the scores "
                + "will flatter. Leave it out of -Property.");
        }

        var scorer = new GroupingScorer(_rows, truthColumn, Work);
        bool triesFields = MatchingCmdlet.MethodFor(_rows.Layout.Kind, _asked) == MatchMethod.Fields;

        // Decisions teach only the fields' model. By cosine the sweep shows what a threshold does alone.
        var matrix = CosineMatrix.Fit(_rows, _options, Work, Standardize);
        var deduplicator = new Deduplicator(_rows, matrix, _options with { Decisions = [] }, Work);
        GroupingResult[] byCosine = _asked == MatchMethod.Fields
            ? []
            : scorer.Score(deduplicator, Thresholds(deduplicator));
        GroupingResult[] byFields = triesFields ? ScoreFields(scorer, deduplicator) : [];
        GroupingResult[] results = GroupingResult.Combine(byCosine, byFields);

        _counts.Add(("True entities", HtmlPage.Number(scorer.EntityCount)));
        _counts.Add(("True pairs", HtmlPage.Number(scorer.TruePairCount)));
        _counts.AddRange(results.Where(result => result.IsDefault)
            .Select(usual => ("F1 by default", AccuracyPage.Figure(usual.Pairs.F1))));
        _counts.Add(("Best F1", AccuracyPage.Figure(results.Max(result => result.Pairs.F1))));
        _sections.AddRange(GroupingCharts.Draw(results));
        string usualOptions = triesFields || _rows.Layout.Kind == RowKind.Vector ? "" : "-MatchBy Cosine";
        _advice.AddRange(Recommendation.ForGroups(results, usualOptions));
        return results.Select(result => new GroupingAccuracy(result));
    }

    private double[] Thresholds(Deduplicator deduplicator) =>
        Threshold.Length > 1
            ? Threshold
            : [.. GroupingScorer.Sweep(_rows.Layout!.Kind, _rows.Count), .. Threshold, deduplicator.Threshold];

    private GroupingResult[] ScoreFields(GroupingScorer scorer, Deduplicator byCosine)
    {
        double threshold = byCosine.Threshold;
        byCosine.Forget();
        var run = new FieldRun(MatchInput.Of(_rows), _options, Work);
        _columns = ColumnUse.Of(run.Search.Model);
        return scorer.Score(run, threshold, Work);
    }
}
