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
public sealed partial class MeasureSketchAccuracyCommand : RowCmdlet
{
    private const double DefaultTextThreshold = 0.6;

    private static readonly string[] SketchParameters =
        [nameof(ProjectionCount), nameof(Kind), nameof(Coding), nameof(Bits), nameof(BinWidth), nameof(Estimator), nameof(Top), nameof(Confidence), nameof(SampleSize)];

    private readonly RowTable _rows = new();
    private readonly List<(string, string)> _counts = [];
    private readonly List<string> _sections = [];
    private readonly List<string> _advice = [];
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
    public string? ReportPath { get; set; }

    [Parameter]
    [Alias("NoOverwrite")]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override IEnumerable<string> SingledOut => KeysOf(Weight);

    private protected override void BeginRows()
    {
        Array.ForEach(Threshold, threshold => Check.Cosine(nameof(Threshold), threshold));
        Check.Probability(nameof(Confidence), Confidence);
        _fit = FitArguments.Parse(Weight, Standardize);
        BeginGrouping();
        if (TruthProperty is null || SketchParameters.Any(IsBound))
        {
            _trials = TrialArguments.Trials(ProjectionCount, Array.ConvertAll(Kind, kind => Enum.Parse<MatrixKind>(kind, ignoreCase: true)),
                TrialArguments.Codings(Coding, Bits, BinWidth), Array.ConvertAll(Estimator, Choices.Estimator), Work);
        }

        _report = ReportPath is null ? null : ResolveOutputFile(ReportPath, NoClobber, Force);
    }

    private protected override ReadOptions Configure(ReadOptions options) =>
        options with
        {
            As = options.As ?? (_asked == MatchMethod.Fields && options.Dimension is null ? RowKind.Text : null),
            KeyColumns = TruthProperty is null ? [] : [TruthProperty, .. GroupBy],
            WarnOfRepeatedIds = Decision.Length > 0,
        };

    private protected override void OnRows(RowBatch batch) => _rows.Add(batch);

    private protected override void EndRows()
    {
        if (_rows.Count == 0)
        {
            Work.Warn("There were no rows, so nothing was measured.");
            return;
        }

        _counts.Add(("Rows", HtmlPage.Number(_rows.Count)));
        object[] output =
        [
            .. TruthProperty is null ? [] : MeasureGrouping(TruthProperty),
            .. _trials.Length == 0 ? [] : MeasureSketches(),
        ];

        // The page comes first, so that a pipeline which stops early still gets it.
        if (_report is not null)
        {
            DuplicateRun run = DuplicateRun.OfNothing(InputFiles) with
            {
                Layout = _rows.Layout!,
                GroupBy = GroupBy,
                Columns = _columns,
            };
            IEnumerable<(string, string)> truth = TruthProperty is null ? [] : [("True entity", TruthProperty)];
            string given = GivenSettings.Of(MyInvocation);
            IEnumerable<(string, string)> options = given.Length == 0 ? [] : [("Options", given)];
            AccuracyPage.Write(_report, _counts, [.. RunSummary.Input(run), .. truth, .. options], _sections, _advice);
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

    private IEnumerable<SketchAccuracy> MeasureSketches()
    {
        FeatureMap features = Fit(MatrixKind.Gaussian, Matrix.DefaultProjectionCount).Features;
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
        _advice.AddRange(Recommendation.ForSketches(results, exact.Top));
        return results.Select(result => new SketchAccuracy(result, results.First(other => other.Trial == Trial.SignSign(result.Trial.ProjectionCount)), exact));
    }

    private Matrix Fit(MatrixKind kind, int projectionCount) => new MatrixBuilder(kind, Seed, _fit, Work).AddAll(_rows.Batches).Finish(projectionCount, Dimension);
}
