using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

/// <summary>How an estimator errs at one true cosine, as the number of projections k grows.</summary>
/// <param name="VarianceFactor">The papers' V: the variance is V / k.</param>
/// <param name="Bias">The part of the mean error that more projections do not remove.</param>
/// <param name="Miss">For an estimator that counts differing cells, the chance that one differs.</param>
internal readonly record struct Moments(double VarianceFactor, double Bias = 0, double Miss = 0);

/// <summary>The theory of one estimator.</summary>
internal abstract class ErrorModel
{
    /// <summary>False where <see cref="At(Angle)"/> integrates, and so is too slow to call for every pair.</summary>
    public virtual bool IsClosedForm => false;

    public virtual bool IsBiased => false;

    /// <summary>Whether the estimate is a function of a binomial count, whose chance is <see cref="Moments.Miss"/>.</summary>
    public virtual bool IsBinomial => false;

    public static ErrorModel For(EstimatorChoice choice) => choice switch
    {
        { IsSignSign: true } => new SignModel(EstimatorKind.Collision),
        { Stored.Kind: CodingKind.Full } => new FullModel(choice.Kind),
        { Kind: EstimatorKind.Collision } => new CollisionModel(choice.Stored),
        { Kind: EstimatorKind.Mle } => new LikelihoodModel(choice.Stored.Cells, choice.Query?.Cells),
        { Stored.IsSign: true, Query: null, Biased: false } => new SignModel(choice.Kind),
        _ => new ProductModel(choice),
    };

    public abstract Moments At(Angle angle);

    public Moments At(double rho) => At(Angle.FromCosine(rho));

    /// <summary>
    /// The mean error at k projections, leaving out any part that is small beside the standard error.
    /// </summary>
    public virtual double Bias(double rho, int projectionCount) => At(rho).Bias;

    /// <summary>V over the V of Collision on signs. Both may vanish at a cosine of 1 or -1; there it is the limit, which may be infinite.</summary>
    public double RatioToSignSign(double rho)
    {
        var signSign = new SignModel(EstimatorKind.Collision);
        double Ratio(Angle angle) => At(angle).VarianceFactor / signSign.At(angle).VarianceFactor;
        if (Math.Abs(rho) < 1)
        {
            return Ratio(Angle.FromCosine(rho));
        }

        // Near the end the ratio goes as a whole power of the angle: it doubles or more on halving, or Richardson's step finds its limit.
        double near = Ratio(Angle.FromFisher(rho * 12)), far = Ratio(Angle.FromFisher(rho * (12 - Math.Log(2))));
        return near > 1.5 * far ? double.PositiveInfinity : Math.Abs(Math.Round((2 * near) - far, 8));
    }
}
