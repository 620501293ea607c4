namespace SignFull.Core.Estimators.Theory;

/// <summary>Both sides at full precision.</summary>
internal sealed class FullModel(EstimatorKind kind) : ErrorModel
{
    public override bool IsClosedForm => true;

    public override Moments At(Angle angle)
    {
        double linear = 1 + (angle.Rho * angle.Rho), normalized = Math.Pow(angle.Sigma, 4);
        return new(kind == EstimatorKind.Linear ? linear : kind == EstimatorKind.Normalized ? normalized : normalized / linear);
    }
}
