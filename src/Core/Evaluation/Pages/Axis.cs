using System.Globalization;

namespace SignFull.Core.Evaluation;

/// <summary>One axis of a chart. Its ends are its first and last ticks.</summary>
internal sealed class Axis(string title, double[] ticks, string format, Func<double, double> scale)
{
    public string Title => title;

    public IEnumerable<(double Share, string Text)> Ticks => ticks.Select(tick => (Share(tick), tick.ToString(format, CultureInfo.InvariantCulture)));

    /// <summary>A few round ticks that cover the range.</summary>
    public static Axis Linear(string title, double least, double most)
    {
        least = Math.Min(least, most - 0.004);
        double unit = Math.Pow(10, Math.Floor(Math.Log10((most - least) / 7)));
        double step = unit * Array.Find([1, 2, 5, 10], multiple => (most - least) / (unit * multiple) <= 7.001);
        int first = (int)Math.Floor((least / step) + 1e-9), last = (int)Math.Ceiling((most / step) - 1e-9);
        int decimals = Math.Max(0, (int)Math.Ceiling(-Math.Log10(step) - 1e-9));
        return new(title, [.. Enumerable.Range(first, last - first + 1).Select(tick => tick * step)], $"F{decimals}", value => value);
    }

    /// <summary>A logarithmic axis whose ticks are powers of two.</summary>
    public static Axis Doubling(string title, double least, double most)
    {
        int first = (int)Math.Floor(Math.Log2(least)), last = (int)Math.Ceiling(Math.Log2(most));
        (first, last) = first == last ? (Math.Max(first - 1, 0), last + 1) : (first, last);
        int stride = ((last - first) / 9) + 1;
        return new(title, [.. Enumerable.Range(0, ((last - first + stride - 1) / stride) + 1).Select(tick => Math.Pow(2, first + (tick * stride)))], "N0", Math.Log2);
    }

    /// <summary>How far along a value lies, from 0 to 1.</summary>
    public double Share(double value) => (scale(value) - scale(ticks[0])) / (scale(ticks[^1]) - scale(ticks[0]));
}
