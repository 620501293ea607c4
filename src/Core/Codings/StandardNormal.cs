using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SignFull.Core.Codings;

/// <summary>
/// The standard normal distribution, built on Mills' ratio. MathNet has no scaled or vectorized error function,
/// which likelihoods near a cosine of 1 need, and loading it would slow the start of every run.
/// </summary>
internal static class StandardNormal
{
    /// <summary>The density at 0: 1 / sqrt(2 pi).</summary>
    public const double Peak = 0.3989422804014327;

    private const double Knee = 5;

    // (x + 5) Mills(x) as a polynomial in (x - 5) / (x + 5), highest power first: a Chebyshev interpolant, good to 2e-14.
    private static ReadOnlySpan<double> Coefficients =>
    [
        6.624557164279778e-09, -4.062292602083957e-09, -1.1532489240788121e-07, 6.620094790195801e-08, 9.949895197693767e-07,
        -7.943318031809613e-07, -6.847548890243972e-06, 9.939001681327082e-06, 4.1753798477207196e-05, -0.00012471619328209658,
        -0.00014880910213658488, 0.0013658525282834767, -0.001999967771220507, -0.00750328146545096, 0.0521255032186857,
        -0.173254734238999, 0.41364471567610145, -0.7859110755387533, 1.2415470615753865, -1.6678665951890772, 1.9280810471531504,
    ];

    public static double Density(double x) => Peak * Math.Exp(-0.5 * x * x);

    /// <summary>P(X &gt; x), with full relative accuracy far into the upper tail.</summary>
    public static double Tail(double x) => x < 0 ? 1 - Tail(-x) : x > 40 ? 0 : Density(x) * Mills(x);

    public static double Cdf(double x) => Tail(-x);

    /// <summary>P(lower &lt; X &lt; upper), from whichever tail avoids cancellation.</summary>
    public static double Between(double lower, double upper) => lower > -upper ? Tail(lower) - Tail(upper) : Tail(-upper) - Tail(-lower);

    /// <summary>The x whose <see cref="Tail"/> is the given probability.</summary>
    public static double InverseTail(double probability)
    {
        if (probability > 0.5)
        {
            return -InverseTail(1 - probability);
        }

        // Newton's method on log Tail, which is concave, so it closes in from this upper bound.
        double target = Math.Log(probability / Peak), x = Math.Sqrt(-2 * Math.Log(2 * probability)), step;
        do
        {
            double mills = Mills(x);
            step = (Math.Log(mills) - (0.5 * x * x) - target) * mills;
            x += step;
        }
        while (step < -1e-9);
        return x;
    }

    /// <summary>Tail(x) / Density(x) for finite x from 0 up. It never underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mills(double x)
    {
        double scale = 1 / (x + Knee), t = (x - Knee) * scale, sum = 0;
        foreach (double coefficient in Coefficients)
        {
            sum = (sum * t) + coefficient;
        }

        return sum * scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Mills(Vector512<double> x)
    {
        Vector512<double> knee = Vector512.Create(Knee), scale = Vector512<double>.One / (x + knee);
        Vector512<double> t = (x - knee) * scale, square = t * t;

        // Even and odd powers apart, which halves the chain of steps that wait on each other.
        Vector512<double> even = Vector512.Create(Coefficients[0]), odd = Vector512<double>.Zero;
        for (int i = 1; i + 1 < Coefficients.Length; i += 2)
        {
            odd = Vector512.MultiplyAddEstimate(odd, square, Vector512.Create(Coefficients[i]));
            even = Vector512.MultiplyAddEstimate(even, square, Vector512.Create(Coefficients[i + 1]));
        }

        return (even + (odd * t)) * scale;
    }
}
