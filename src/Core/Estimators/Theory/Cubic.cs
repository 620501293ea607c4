namespace SignFull.Core.Estimators.Theory;

/// <summary>The cubic that takes four values at 0, 1, 2 and 3.</summary>
internal readonly struct Cubic(double at0, double at1, double at2, double at3)
{
    private readonly double _first = at1 - at0;
    private readonly double _second = (at2 - (2 * at1) + at0) / 2;
    private readonly double _third = (at3 - (3 * (at2 - at1)) - at0) / 6;
    private readonly double _start = at0;

    public double this[double t] => _start + (t * (_first + ((t - 1) * (_second + ((t - 2) * _third)))));

    /// <summary>Where it falls through zero between from and from + 1. It is nearly straight there, so false position is quick.</summary>
    public double FallingRoot(int from)
    {
        double low = from, high = from + 1, atLow = this[low], atHigh = this[high], t = low;
        for (int round = 0; round < 5 && atLow > atHigh; round++)
        {
            t = low + ((high - low) * atLow / (atLow - atHigh));
            double value = this[t];
            (low, atLow, high, atHigh) = value > 0 ? (t, value, high, atHigh) : (low, atLow, t, value);
        }

        return t;
    }
}
