namespace SignFull.Core.Estimators.Theory;

/// <summary>
/// Cosines evenly spaced in z = atanh(rho). Everything here follows a power of 1 - |rho| near the ends, which is
/// smooth in z, so a cubic through four nodes is good to about five digits.
/// </summary>
internal static class FisherGrid
{
    /// <summary>The last node is within 3e-14 of a cosine of 1.</summary>
    public const int Limit = 16;
    public const int Count = (2 * Limit * PerUnit) + 1;

    private const int PerUnit = 8;

    /// <summary>The angle at a position, which may lie between nodes.</summary>
    public static Angle Node(double position) => Angle.FromFisher((position / PerUnit) - Limit);

    public static double Position(double rho) => (Math.Clamp(Math.Atanh(rho), -Limit, Limit) + Limit) * PerUnit;

    /// <summary>The first of the four nodes around the step that starts at a node.</summary>
    public static int FirstOfFour(int node) => Math.Clamp(node - 1, 0, Count - 4);
}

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
