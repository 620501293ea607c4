using static System.FormattableString;
using static SignFull.Core.Evaluation.AccuracyPage;

namespace SignFull.Core.Evaluation;

/// <summary>The section of the accuracy page that holds sketches against exact cosine. A series is one method at every size.</summary>
internal sealed class SketchCharts
{
    private readonly IReadOnlyList<TrialResult> _results;
    private readonly int _top;
    private readonly (string Name, string Style, TrialResult[] Results)[] _series;

    public SketchCharts(IReadOnlyList<TrialResult> results, int top)
    {
        (_results, _top) = (results, top);
        _series = [.. results.GroupBy(result => result.Trial.Method).OrderBy(method => !method.First().Trial.IsSignSign).Select((method, at) =>
            (method.Key, at == 0 ? "baseline" : LineChart.Style(at - 1), method.OrderBy(result => result.ByteCount).ToArray()))];
    }

    public string Draw(double confidence) => Section(
        "Sketches against exact cosine",
        _series.Select(series => (series.Name, series.Style)),
        [ErrorChart(), RecallChart(), .. _results.Where(result => result.Pairs.Expected > 0).GroupBy(result => (result.Threshold, result.Trial.ProjectionCount)).Select(PairChart)],
        ["Method", "Projections", "Bytes", "Bias", "RMSE", "Predicted", Invariant($"{confidence * 100:0.###}% coverage"), Invariant($"Recall@{_top}"), "Threshold", "Precision", "Recall"],
        _results.Select(result => (result.Trial.IsSignSign, Row(result))));

    private static string[] Row(TrialResult result) =>
    [
        result.Trial.Method, HtmlPage.Number(result.Trial.ProjectionCount), HtmlPage.Number(result.ByteCount),
        Figure(result.Errors.Bias, "+0.0000;−0.0000;0.0000"), Figure(result.Errors.Rmse, "0.0000"), Figure(result.Errors.PredictedRmse, "0.0000"),
        Figure(result.Errors.Coverage), Figure(result.Errors.RecallAtK), Figure(result.Threshold, "0.0###"), Figure(result.Pairs.Precision), Figure(result.Pairs.Recall),
    ];

    private LineChart ErrorChart()
    {
        double worst = _results.Max(result => Math.Max(result.Errors.Rmse, result.Errors.PredictedRmse));
        var chart = new LineChart("Error against bytes", Invariant($"Over each sampled row's {_top} nearest rows. Dotted lines and rings are what theory predicts."),
            BytesAxis(), Axis.Linear("Root mean squared error", 0, Math.Max(worst, 0.01)));
        Plot(chart, errors => errors.PredictedRmse, "predicted RMSE", " predicted", radius: 5.5);
        Plot(chart, errors => errors.Rmse, "RMSE");
        return chart;
    }

    private LineChart RecallChart()
    {
        var chart = new LineChart(Invariant($"Recall@{_top} against bytes"), Invariant($"The share of the true {_top} nearest that a search returns. Estimators that rank alike coincide."),
            BytesAxis(), ShareAxis(Invariant($"Recall@{_top}"), _results.Select(result => result.Errors.RecallAtK)));
        Plot(chart, errors => errors.RecallAtK, "recall");
        return chart;
    }

    private Axis BytesAxis() => Axis.Doubling("Bytes a row", _results.Min(result => result.ByteCount), _results.Max(result => result.ByteCount));

    private void Plot(LineChart chart, Func<EstimateErrors, double> value, string what, string extraStyle = "", double radius = 3.5)
    {
        foreach ((string name, string style, TrialResult[] all) in _series)
        {
            TrialResult[] results = [.. all.DistinctBy(result => result.Trial)];
            chart.Line(style + extraStyle, results.Select(result => ((double)result.ByteCount, value(result.Errors))));
            foreach (TrialResult result in results)
            {
                chart.Dot(style + extraStyle, result.ByteCount, value(result.Errors), Invariant($"{name}, {result.ByteCount} bytes: {what} {value(result.Errors):0.0000}"), radius);
            }
        }
    }

    /// <summary>The axes close in on the dots, or good sketches would crowd into one corner.</summary>
    private LineChart PairChart(IGrouping<(double Threshold, int Projections), TrialResult> alike)
    {
        (double threshold, int projections) = alike.Key;
        double[] reach = [.. Curve(alike.Select(result => result.Pairs)).Select(dot => Math.Max(1 - (2.5 * (1 - Math.Min(dot.Recall, dot.Precision))), 0))];
        var chart = new LineChart(Invariant($"Precision and recall with {projections:N0} projections"),
            Invariant($"Of pairs whose cosine is {threshold} or more, as the cut-off moves. A dot is a cut-off of {threshold}."), ShareAxis("Recall", reach), ShareAxis("Precision", reach));
        foreach ((string name, string style, TrialResult[] results) in _series)
        {
            foreach (TrialResult result in results.Intersect(alike))
            {
                chart.Line(style, Curve(result.Curve));
                foreach ((double recall, double precision) in Curve([result.Pairs]))
                {
                    chart.Dot(style, recall, precision, Invariant($"{name}: precision {precision:0.000}, recall {recall:0.000}"), radius: 4.5);
                }
            }
        }

        return chart;
    }
}
