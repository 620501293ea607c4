using System.Runtime.CompilerServices;

namespace SignFull.Core.Codings;

/// <summary>Cuts the line into cells at fixed borders. A cell holds its lower border, and its level is its mean under N(0, 1).</summary>
internal sealed class Quantizer
{
    public const int MaxBits = 8;

    private readonly double[] _borders;
    private readonly double[] _levels;
    private readonly double[] _chances;

    /// <param name="borders">Rising and finite.</param>
    public Quantizer(double[] borders)
    {
        _borders = borders;
        (_levels, _chances) = (new double[Count], new double[Count]);
        for (int cell = 0; cell < Count; cell++)
        {
            double mass = _chances[cell] = StandardNormal.Between(Lower(cell), Upper(cell));
            _levels[cell] = (StandardNormal.Density(Lower(cell)) - StandardNormal.Density(Upper(cell))) / mass;
            Energy += mass * _levels[cell] * _levels[cell];
        }
    }

    /// <summary>The number of cells.</summary>
    public int Count => _borders.Length + 1;

    public ReadOnlySpan<double> Borders => _borders;

    /// <summary>The mean square of the levels: the papers' xi, which is 1 less the distortion.</summary>
    public double Energy { get; }

    public double Lower(int cell) => cell == 0 ? double.NegativeInfinity : _borders[cell - 1];

    public double Upper(int cell) => cell == _borders.Length ? double.PositiveInfinity : _borders[cell];

    public double Chance(int cell) => _chances[cell];

    public double Level(int cell) => _levels[cell];

    public double UnitLevel(int cell) => _levels[cell] / Math.Sqrt(Energy);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(double x)
    {
        // Written so that the JIT needs no branch on x, which no predictor could guess.
        int cell = 0;
        for (int left = Count; left > 1; left -= left / 2)
        {
            cell += (left / 2) & -(_borders[cell + (left / 2) - 1] <= x ? 1 : 0);
        }

        return cell;
    }

    /// <summary>The levels at variance 1, padded with zeros so that no index that a code can hold falls outside.</summary>
    public float[] UnitLevels()
    {
        var levels = new float[1 << MaxBits];
        for (int cell = 0; cell < Count; cell++)
        {
            levels[cell] = (float)UnitLevel(cell);
        }

        return levels;
    }
}
