namespace SignFull.Core.Estimators.Theory;

/// <summary>The closed forms of the sign-full paper, with its equation (20) corrected.</summary>
internal sealed class SignModel(EstimatorKind kind) : ErrorModel
{
    /// <summary>The cosine above which Mismatch has less variance than Normalized.</summary>
    public const double Crossover = 0.4437;

    public override bool IsClosedForm => true;

    public override bool IsBinomial => kind == EstimatorKind.Collision;

    public override Moments At(Angle angle) => new(Factor(kind, angle), Miss: IsBinomial ? angle.Radians / Math.PI : 0);

    private static double Factor(EstimatorKind kind, Angle angle)
    {
        double rho = angle.Rho, square = rho * rho;
        return kind switch
        {
            EstimatorKind.Collision => angle.Radians * (Math.PI - angle.Radians) * angle.Sigma * angle.Sigma,
            EstimatorKind.Linear => (Math.PI / 2) - square,
            EstimatorKind.Normalized => Factor(EstimatorKind.Linear, angle) - (square * (1.5 - square)),
            EstimatorKind.Mismatch => ArcLessSine(2 * angle.Radians) - (angle.Gap * angle.Gap),
            EstimatorKind.MismatchNormalized => Factor(EstimatorKind.Mismatch, angle) - (angle.Gap * angle.Gap * (1 - (2 * rho) - (2 * square)) / 2),
            _ => Factor(Math.Abs(rho) > Crossover ? EstimatorKind.Mismatch : EstimatorKind.Normalized, angle.Acute),
        };
    }

    // x - sin x, by its series where the difference would cancel.
    private static double ArcLessSine(double x) => x > 0.01 ? x - Math.Sin(x) : x * x * x / 6 * (1 - (x * x / 20));
}
