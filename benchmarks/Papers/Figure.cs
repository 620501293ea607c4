using ScottPlot;
using ScottPlot.TickGenerators;

namespace SignFull.Papers;

/// <summary>A grid of line charts in one style, saved as one image.</summary>
internal sealed class Figure(int columns)
{
    private readonly List<Plot> _plots = [];

    public Panel Add(string title, string xLabel, string yLabel)
    {
        var plot = new Plot();
        plot.Title(title, 14);
        plot.XLabel(xLabel, 13);
        plot.YLabel(yLabel, 13);
        plot.Axes.Bottom.Label.Bold = plot.Axes.Left.Label.Bold = false;
        plot.Legend.FontSize = 11;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Colors.LightGray;
        _plots.Add(plot);
        return new Panel(plot);
    }

    public void Save(string folder, string name)
    {
        int rows = _plots.Count / columns;
        var grid = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns) };
        grid.Reset(_plots[0]);
        _plots.Skip(1).ToList().ForEach(grid.AddPlot);
        grid.SavePng(Path.Combine(folder, name + ".png"), 1200, rows * (columns == 2 ? 400 : 350));
    }
}

internal sealed class Panel(Plot plot)
{
    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    private static readonly Color[] _colours = Color.FromHex(["#000000", "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"]);

    private bool _logX;
    private bool _logY;

    public Panel LogX(params IEnumerable<int> ticks)
    {
        _logX = true;
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. ticks.Select(tick => Math.Log10(tick))], [.. ticks.Select(tick => $"{tick}")]);
        return this;
    }

    public Panel LogY()
    {
        _logY = true;
        plot.Axes.Left.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, MinorTickGenerator = new LogMinorTickGenerator(), LabelFormatter = power => $"1e{power}" };
        return this;
    }

    public Panel RangeY(double least, double most)
    {
        plot.Axes.SetLimitsY(least, most);
        return this;
    }

    /// <summary>Null hides it, for a panel that shares its neighbour's.</summary>
    public Panel Legend(Alignment? corner)
    {
        (plot.Legend.IsVisible, plot.Legend.Alignment) = (corner is not null, corner ?? default);
        return this;
    }

    public void Line(string label, int colour, IEnumerable<(double X, double Y)> points, bool dashed = false)
    {
        Coordinates[] placed = [.. points.Select(point => new Coordinates(_logX ? Math.Log10(point.X) : point.X, _logY ? Math.Log10(point.Y) : point.Y))];
        var line = plot.Add.Scatter(placed, _colours[colour]);
        line.LegendText = label;
        line.LineWidth = dashed ? 1.5f : 2;
        line.LinePattern = dashed ? LinePattern.DenselyDashed : LinePattern.Solid;
        line.MarkerSize = placed.Length < 10 && !dashed ? 6 : 0;
    }
}

/// <summary>Prints Markdown tables.</summary>
internal static class Table
{
    public static void Start(params IEnumerable<string> headings)
    {
        Console.WriteLine();
        Row(headings);
        Row(headings.Select(_ => "---"));
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
