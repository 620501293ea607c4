using System.Collections;
using System.Management.Automation;
using SignFull.Core.Common;
using SignFull.Core.Evaluation;
using SignFull.Core.Features;
using SignFull.Core.Matching;
using SignFull.Core.Projections;
using SignFull.Core.Records;
using static System.FormattableString;

namespace SignFull.Cmdlets;

[Cmdlet(VerbsDiagnostic.Measure, "SketchAccuracy", SupportsShouldProcess = true)]
[OutputType(typeof(SketchAccuracy), typeof(GroupingAccuracy))]
public sealed class MeasureSketchAccuracyCommand : RowCmdlet
{
    private const double DefaultTextThreshold = 0.6;

    private static readonly string[] SketchParameters =
        [nameof(ProjectionCount), nameof(Kind), nameof(Coding), nameof(Bits), nameof(BinWidth), nameof(Estimator), nameof(Top), nameof(Confidence), nameof(SampleSize)];

    private readonly RowTable _rows = new();
    private readonly List<(string, string)> _counts = [];
    private readonly List<string> _sections = [];
    private Trial[] _trials = [];
    private FitOptions _fit = null!;
    private string? _report;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public int[] ProjectionCount { get; set; } = [64, 128, 256, 512];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet(nameof(MatrixKind.Gaussian), nameof(MatrixKind.Orthogonal), nameof(MatrixKind.Trained))]
    public string[] Kind { get; set; } = [nameof(MatrixKind.Gaussian)];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet("Sign", "Full", "LloydMax", "Uniform", "UniformOffset", "TwoBit")]
    public string[]? Coding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public int[]? Bits { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[]? BinWidth { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateSet("Auto", "Collision", "SignSign", "Linear", "Normalized", "Mismatch", "MismatchNormalized", "Combined", "Mle")]
    public string[] Estimator { get; set; } = ["Auto"];

    [Parameter]
    [ValidateRange(1, 10_000)]
    public int Top { get; set; } = 10;

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] Threshold { get; set; } = [];

    [Parameter]
    public double Confidence { get; set; } = 0.95;

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int SampleSize { get; set; }

    [Parameter]
    public long Seed { get; set; } = Matrix.DefaultSeed;

    [Parameter]
    public IDictionary? Weight { get; set; }

    [Parameter]
    public SwitchParameter Standardize { get; set; }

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
    [ValidateNotNullOrEmpty]
    public string? ReportPath { get; set; }

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override IEnumerable<string> SingledOut => KeysOf(Weight);

    private protected override void BeginRows()
    {
        if (TruthProperty is null && Array.Find([nameof(Keep), nameof(GroupBy)], IsBound) is { } groupingOnly)
        {
            throw new SignFullException(ErrorId.ConflictingParameters, Fault.Argument, $"-{groupingOnly} shapes the groups that -TruthProperty scores. Give that too, or leave it out.");
        }

        Array.ForEach(Threshold, threshold => Check.Cosine(nameof(Threshold), threshold));
        Check.Probability(nameof(Confidence), Confidence);
        _fit = FitArguments.Parse(Weight, Standardize);
        if (TruthProperty is null || SketchParameters.Any(IsBound))
        {
            _trials = TrialArguments.Trials(ProjectionCount, Array.ConvertAll(Kind, kind => Enum.Parse<MatrixKind>(kind, ignoreCase: true)),
                TrialArguments.Codings(Coding, Bits, BinWidth), Array.ConvertAll(Estimator, Choices.Estimator), Work);
        }

        _report = ReportPath is null ? null : ResolveOutputFile(ReportPath, NoClobber, Force);
    }

    private protected override ReadOptions Configure(ReadOptions options) =>
        options with { KeyColumns = TruthProperty is null ? [] : [TruthProperty, .. GroupBy], WarnOfRepeatedIds = false };

    private protected override void OnRows(RowBatch batch) => _rows.Add(batch);

    private protected override void EndRows()
    {
        if (_rows.Count == 0)
        {
            Work.Warn("There were no rows, so nothing was measured.");
            return;
        }

        Matrix matrix = Fit(MatrixKind.Gaussian, Matrix.DefaultProjectionCount);
        _counts.Add(("Rows", HtmlPage.Number(_rows.Count)));
        object[] output = [.. TruthProperty is null ? [] : MeasureGrouping(matrix, TruthProperty), .. _trials.Length == 0 ? [] : MeasureSketches(matrix.Features)];

        // The page comes first, so that a pipeline which stops early still gets it.
        if (_report is not null)
        {
            IEnumerable<string> files = _rows.Batches.Select(batch => batch.File).OfType<string>().Distinct();
            IEnumerable<(string, string)> truth = TruthProperty is null ? [] : [("True entity", TruthProperty), ("Keeper", Keep)];
            AccuracyPage.Write(_report, _counts, [.. RunSummary.Input(files, _rows.Layout!, GroupBy), .. truth, ("Seed", Invariant($"{Seed}"))], _sections);
        }

        foreach (PSObject result in output.Select(PSObject.AsPSObject))
        {
            if (TruthProperty is not null && result.BaseObject is SketchAccuracy)
            {
                result.TypeNames.Insert(0, $"{typeof(SketchAccuracy).FullName}#Line");
            }

            WriteObject(result);
        }
    }

    private IEnumerable<GroupingAccuracy> MeasureGrouping(Matrix matrix, string truthColumn)
    {
        if (_rows.Layout!.Columns?.Contains(truthColumn, StringComparer.OrdinalIgnoreCase) == true)
        {
            Work.Warn($"-Property includes '{truthColumn}', so the answer is part of what is compared and the scores will flatter. Leave it out of -Property.");
        }

        var scorer = new GroupingScorer(_rows, truthColumn, Work);
        var deduplicator = new Deduplicator(_rows, matrix, new() { Keep = Enum.Parse<KeepRule>(Keep, ignoreCase: true), GroupBy = GroupBy }, Work);
        GroupingResult[] results = scorer.Score(deduplicator, Threshold.Length > 1 ? Threshold : [.. GroupingScorer.Sweep(_rows.Layout.Kind, _rows.Count), .. Threshold, deduplicator.Threshold]);
        _counts.AddRange([("True entities", HtmlPage.Number(scorer.EntityCount)), ("True pairs", HtmlPage.Number(scorer.TruePairCount))]);
        _counts.AddRange(results.Where(result => result.IsBest).Select(best => (Invariant($"Best F1, at {best.Threshold}"), AccuracyPage.Figure(best.Pairs.F1))));
        _sections.Add(GroupingCharts.Draw(results));
        return results.Select(result => new GroupingAccuracy(result));
    }

    private IEnumerable<SketchAccuracy> MeasureSketches(FeatureMap features)
    {
        double[] thresholds = Threshold.Length > 0 ? [.. Threshold.Distinct()] : [_rows.Layout!.Kind == RowKind.Text ? DefaultTextThreshold : DedupOptions.DefaultVectorThreshold];
        QuerySample sample = SampleSize > 0
            ? new(_rows, features, SampleSize, thinAt: null, Seed, Work)
            : new(_rows, features, QuerySample.DefaultSize(_rows.Count, _trials), thinAt: thresholds.Min(), Seed, Work);
        var exact = new ExactAnswers(sample, Top, thresholds, Work);
        foreach (double threshold in thresholds.Where((_, at) => exact.PairsOver(at) == 0))
        {
            Work.Warn(Invariant($"No sampled row has another within a cosine of {threshold}, so there is nothing to recall at that threshold. Lower -Threshold, or raise -SampleSize."));
        }

        TrialResult[] results = [.. new TrialRunner(exact, Confidence, traceCurves: _report is not null, Work)
            .Run(_trials, (kind, count) => kind == MatrixKind.Gaussian ? Matrix.Gaussian(count, Seed, features) : Fit(kind, count))];
        _counts.Add(("Sampled as queries", HtmlPage.Number(sample.Queries.Count)));
        _sections.Add(new SketchCharts(results, exact.Top).Draw(Confidence));
        return results.Select(result => new SketchAccuracy(result, results.First(other => other.Trial == Trial.SignSign(result.Trial.ProjectionCount)), exact));
    }

    private Matrix Fit(MatrixKind kind, int projectionCount) => new MatrixBuilder(kind, Seed, _fit, Work).AddAll(_rows.Batches).Finish(projectionCount, Dimension);
}
