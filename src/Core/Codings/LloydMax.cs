using SignFull.Core.Projections.Levels;

namespace SignFull.Core.Codings;

/// <summary>The borders that give the least squared error on N(0, 1).</summary>
internal static class LloydMax
{
    /// <summary>
    /// Borders are rounded to multiples of this, since the last bits of Math.Exp vary by platform and codes must not.
    /// A test shows that no border is near enough to a tie for that to matter.
    /// </summary>
    public const double Resolution = 1.0 / (1 << 18);

    public static double[] Borders(int bits) => Array.ConvertAll(Solve(bits), Round);

    /// <summary>The levels between those borders, for a trained matrix to scale.</summary>
    public static LevelRun Levels(int bits)
    {
        var cells = new Quantizer(Borders(bits));
        return new(1, [.. Enumerable.Range(0, cells.Count).Select(cell => (float)Round(cells.Level(cell)))],
            (float)Round(1 - cells.Energy));
    }

    /// <summary>
    /// Lloyd's algorithm moves each level to its cell's mean and each border to midway between levels. Repeating that
    /// takes some 100,000 rounds at 8 bits, so each round here is a Newton step towards the same fixed point.
    /// </summary>
    public static double[] Solve(int bits)
    {
        // For many cells the best borders are the quantiles of N(0, 3).
        var borders = new double[(1 << bits) - 1];
        for (int i = 0; i < borders.Length; i++)
        {
            borders[i] = -Math.Sqrt(3) * StandardNormal.InverseTail((i + 1.0) / (1 << bits));
        }

        for (int round = 0; round < 12; round++)
        {
            double[] step = NewtonStep(new Quantizer(borders));
            for (int i = 0; i <= borders.Length / 2; i++)
            {
                borders[i] = i == borders.Length / 2 ? 0 : borders[i] + step[i];
                borders[^(i + 1)] = 0 - borders[i];
            }
        }

        return borders;
    }

    private static double Round(double value) => Math.Round(value / Resolution) * Resolution;

    // A border's target depends only on it and its two neighbours, so the system is tridiagonal (Thomas' algorithm).
    private static double[] NewtonStep(Quantizer cells)
    {
        // How far a cell's level moves when one of its borders does.
        double Pull(int cell, double border) => double.IsInfinity(border) ? 0
            : StandardNormal.Density(border) * Math.Abs(border - cells.Level(cell)) / StandardNormal.Between(cells.Lower(cell), cells.Upper(cell));

        double[] step = new double[cells.Count - 1], above = new double[step.Length];
        for (int i = 0; i < step.Length; i++)
        {
            double border = cells.Upper(i), below = -Pull(i, cells.Lower(i));
            double pivot = 2 - Pull(i, border) - Pull(i + 1, border) - (i > 0 ? below * above[i - 1] : 0);
            above[i] = -Pull(i + 1, cells.Upper(i + 1)) / pivot;
            step[i] = (cells.Level(i) + cells.Level(i + 1) - (2 * border) - (i > 0 ? below * step[i - 1] : 0)) / pivot;
        }

        for (int i = step.Length - 2; i >= 0; i--)
        {
            step[i] -= above[i] * step[i + 1];
        }

        return step;
    }
}
