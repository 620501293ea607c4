using static System.FormattableString;
using static SignFull.Core.Evaluation.AccuracyPage;

namespace SignFull.Core.Evaluation;

/// <summary>The section of the accuracy page that holds groups against the true entities.</summary>
internal static class GroupingCharts
{
    private static readonly (string Name, string Style, Func<PairCounts, double?> Value)[] Measures =
    [
        ("F1", LineChart.Style(0), pairs => pairs.F1),
        ("Precision", LineChart.Style(1), pairs => pairs.Precision),
        ("Recall", LineChart.Style(2), pairs => pairs.Recall),
    ];

    /// <summary>A section for each method, fields first.</summary>
    /// <param name="results">Those of one method by rising cut.</param>
    public static IEnumerable<string> Draw(IEnumerable<GroupingResult> results) =>
        results.GroupBy(result => result.MinimumProbability is null).OrderBy(method => method.Key)
            .Select(method => DrawMethod([.. method]));

    private static string CutName(GroupingResult result) =>
        result.MinimumProbability is null ? "Threshold" : "Minimum probability";

    private static string DrawMethod(IReadOnlyList<GroupingResult> results) => Section(
        $"Groups by {(results[0].MinimumProbability is null ? "cosine" : "fields")}, against the true entities",
        Measures.Select(measure => (measure.Name, measure.Style)),
        [ThresholdChart(results), CurveChart(results)],
        [CutName(results[0]), "Precision", "Recall", "F1", "Pairs found", "Of those, right", "Duplicates"],
        results.Select(result => (result.IsDefault || result.IsBest || result.IsRecommended, Row(result))));

    private static string[] Row(GroupingResult result) =>
    [
        Figure(result.Cut, "0.00##") + (result.IsDefault ? " · default" : "")
            + (result.IsBest ? " · best of these" : "")
            + (result.IsRecommended ? " · recommended" : ""),
        Figure(result.Pairs.Precision), Figure(result.Pairs.Recall), Figure(result.Pairs.F1),
        HtmlPage.Number(result.Pairs.Found), HtmlPage.Number(result.Pairs.Right), HtmlPage.Number(result.DuplicateCount),
    ];

    private static LineChart ThresholdChart(IReadOnlyList<GroupingResult> results)
    {
        var chart = new LineChart(
            "As the cut rises", "Pairs of rows that share a group, against pairs that are the same entity.",
            Axis.Linear(CutName(results[0]), results[0].Cut, results[^1].Cut), Axis.Linear("Score", 0, 1));
        foreach (GroupingResult result in results.Where(result => result.IsDefault))
        {
            chart.Rule(result.Cut, Invariant($"Default {result.Cut:0.###}"));
        }

        foreach ((string name, string style, Func<PairCounts, double?> value) in Enumerable.Reverse(Measures))
        {
            (double Threshold, double Score)[] points =
                [.. results.Where(result => value(result.Pairs) is not null)
                    .Select(result => (result.Cut, value(result.Pairs)!.Value))];
            chart.Line(style, points);
            foreach ((double threshold, double score) in points)
            {
                chart.Dot(style, threshold, score, Invariant($"{name} {score:0.000} at {threshold:0.###}"), radius: 3);
            }
        }

        return chart;
    }

    private static LineChart CurveChart(IReadOnlyList<GroupingResult> results)
    {
        (double Recall, double Precision)[] points = Curve(results.Select(result => result.Pairs));
        var chart = new LineChart("Precision against recall", "Each dot is a cut. The large one has the best F1.",
            ShareAxis("Recall", points.Select(point => point.Recall)), ShareAxis("Precision", points.Select(point => point.Precision)));
        chart.Line("baseline", points);
        GroupingResult? best = GroupingScorer.Best(results);
        foreach (GroupingResult result in results.OrderBy(result => result == best))
        {
            foreach ((double recall, double precision) in Curve([result.Pairs]))
            {
                bool isBest = result == best;
                string cut = Invariant($"{CutName(result)} {result.Cut:0.###}");
                string label = Invariant($"{cut}: precision {precision:0.000}, recall {recall:0.000}");
                chart.Dot(isBest ? LineChart.Style(0) : "baseline", recall, precision, label, isBest ? 6 : 3.5);
            }
        }

        return chart;
    }
}
