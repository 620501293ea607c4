using System.Globalization;
using static SignFull.Core.Evaluation.HtmlPage;

namespace SignFull.Core.Evaluation;

/// <summary>
/// The page of Measure-SketchAccuracy: a summary, charts and figures for each thing measured, and what to do.
/// </summary>
internal static class AccuracyPage
{
    /// <param name="advice">Paragraphs of plain text.</param>
    public static void Write(
        string path, IEnumerable<(string, string)> counts, IEnumerable<(string, string)> settings,
        IEnumerable<string> sections, IEnumerable<string> advice) =>
        new HtmlPage("Accuracy", "Measured on your own rows. Each chart's figures are in the table under it.", ["charts.css"], [])
            .Write(path, writer =>
                writer.Write(Summary(counts, settings, []) + string.Concat(sections) + Advice(advice)));

    public static string Figure(double? value, string format = "0.000") => value?.ToString(format, CultureInfo.InvariantCulture) ?? "–";

    public static string Section(string title, IEnumerable<(string, string)> legend, IEnumerable<LineChart> charts, string[] headings, IEnumerable<(bool Shaded, string[] Cells)> rows) =>
        $"""
        <section><h2>{Encode(title)}</h2>
        {LineChart.Legend(legend)}<div class="charts">
        {string.Concat(charts)}</div>
        <div class="card figures" role="region" aria-label="{Encode(title)}: figures" tabindex="0"><table>
        <thead><tr>{Cells("th", headings)}</tr></thead>
        <tbody>{string.Concat(rows.Select(row => $"<tr{(row.Shaded ? " class=\"shaded\"" : "")}>{Cells("td", row.Cells)}</tr>\n"))}</tbody>
        </table></div></section>

        """;

    /// <summary>The points that have both a precision and a recall.</summary>
    public static (double Recall, double Precision)[] Curve(IEnumerable<PairCounts> counts) =>
        [.. counts.Where(pairs => pairs is { Precision: not null, Recall: not null }).Select(pairs => (pairs.Recall!.Value, pairs.Precision!.Value))];

    /// <summary>An axis up to 1, from the least of some shares.</summary>
    public static Axis ShareAxis(string title, IEnumerable<double> shares) => Axis.Linear(title, shares.Append(0.95).Min(), 1);

    private static string Advice(IEnumerable<string> paragraphs) =>
        $"""
        <section id="recommendation"><h2>Recommendation</h2>
        <div class="card advice">{string.Concat(paragraphs.Select(text => $"<p>{Sentence(text)}</p>"))}</div></section>

        """;

    private static string Cells(string tag, string[] texts) => string.Concat(texts.Select(text => $"<{tag}>{Encode(text)}</{tag}>"));
}
