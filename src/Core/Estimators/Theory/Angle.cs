namespace SignFull.Core.Estimators.Theory;

/// <summary>The angle between two rows, as its cosine and sine. The sine keeps the digits that a cosine near 1 loses.</summary>
internal readonly record struct Angle(double Rho, double Sigma)
{
    public double Radians => Math.Atan2(Sigma, Rho);

    /// <summary>1 - rho.</summary>
    public double Gap => Rho > 0 ? Sigma * Sigma / (1 + Rho) : 1 - Rho;

    /// <summary>The same angle, or its supplement where that is smaller.</summary>
    public Angle Acute => new(Math.Abs(Rho), Sigma);

    public static Angle FromCosine(double rho) => new(rho, Math.Sqrt((1 - rho) * (1 + rho)));

    public static Angle FromRadians(double angle) => new(Math.Cos(angle), Math.Sin(angle));

    /// <param name="z">Fisher's atanh(rho).</param>
    public static Angle FromFisher(double z) => new(Math.Tanh(z), 1 / Math.Cosh(z));
}
