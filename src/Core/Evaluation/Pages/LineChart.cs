using System.Globalization;
using System.Text;
using static SignFull.Core.Evaluation.HtmlPage;

namespace SignFull.Core.Evaluation;

/// <summary>A chart as inline SVG, so that it needs no script and takes its colours from charts.css.</summary>
internal sealed class LineChart(string title, string caption, Axis across, Axis up)
{
    private const int Width = 480, Height = 290, Left = 56, Right = 466, Top = 22, Bottom = 246;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    // Lines are cut off at the axes; marks are not.
    private readonly StringBuilder _lines = new(), _marks = new();

    /// <summary>The class of the series at this place in a legend. Once the colours run out, dashes tell series apart.</summary>
    public static string Style(int series) => string.Create(Invariant, $"colour{series % 7} dash{series / 7 % 3}");

    public static string Legend(IEnumerable<(string Name, string Style)> series) =>
        $"<ul class=\"series\">{string.Concat(series.Select(item =>
            $"<li><svg viewBox=\"0 0 24 8\" aria-hidden=\"true\"><path class=\"line {item.Style}\" d=\"M0 4H24\"/></svg>{Encode(item.Name)}</li>"))}</ul>\n";

    public void Line(string style, IEnumerable<(double X, double Y)> points) =>
        _lines.Append(Invariant, $"<polyline class=\"line {style}\" points=\"{string.Join(' ', points.Select(point => string.Create(Invariant, $"{X(point.X):0.#},{Y(point.Y):0.#}")))}\"/>");

    /// <param name="tip">Shown when the pointer rests on the dot.</param>
    public void Dot(string style, double x, double y, string tip, double radius = 3.5) =>
        _marks.Append(Invariant, $"<circle class=\"dot {style}\" cx=\"{X(x):0.#}\" cy=\"{Y(y):0.#}\" r=\"{radius}\"><title>{Encode(tip)}</title></circle>");

    /// <summary>A labelled upright line.</summary>
    public void Rule(double x, string label) => _marks.Append(Invariant,
        $"<path class=\"rule\" d=\"M{X(x):0.#} {Top - 5}V{Bottom}\"/><text class=\"label\" x=\"{Math.Clamp(X(x), Left + 30, Right - 30):0.#}\" y=\"{Top - 10}\">{Encode(label)}</text>");

    public override string ToString()
    {
        var svg = new StringBuilder();
        foreach ((double share, string text) in up.Ticks)
        {
            double y = Bottom + (share * (Top - Bottom));
            svg.Append(Invariant, $"<path class=\"grid\" d=\"M{Left} {y:0.#}H{Right}\"/><text class=\"end\" x=\"{Left - 8}\" y=\"{y + 4:0.#}\">{text}</text>");
        }

        foreach ((double share, string text) in across.Ticks)
        {
            double x = Left + (share * (Right - Left));
            svg.Append(Invariant, $"<path class=\"grid\" d=\"M{x:0.#} {Bottom}v5\"/><text x=\"{x:0.#}\" y=\"{Bottom + 18}\">{text}</text>");
        }

        return string.Create(Invariant, $"""
            <figure class="card"><figcaption><h3>{Encode(title)}</h3><p class="quiet">{Encode(caption)}</p></figcaption>
            <svg class="chart" viewBox="0 0 {Width} {Height}" role="img" aria-label="{Encode(title)}">{svg}
            <text x="{(Left + Right) / 2}" y="{Height - 5}">{Encode(across.Title)}</text>
            <text transform="translate(11 {(Top + Bottom) / 2}) rotate(-90)">{Encode(up.Title)}</text>
            <svg x="{Left}" width="{Width - Left}" height="{Bottom + 1}" viewBox="{Left} 0 {Width - Left} {Bottom + 1}">{_lines}</svg>
            {_marks}</svg></figure>

            """);
    }

    private double X(double value) => Left + (across.Share(value) * (Right - Left));

    private double Y(double value) => Bottom + (up.Share(value) * (Top - Bottom));
}
