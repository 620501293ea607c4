using MathNet.Numerics.RootFinding;
using SignFull.Core.Codings;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>The estimate for each count of differing cells, solved when first asked for.</summary>
internal sealed class CollisionTable(Coding coding, int projectionCount)
{
    private readonly CollisionModel _model = new(coding);
    private readonly LazyTable<double> _estimates = new(projectionCount + 1);

    public double this[int differing] => _estimates.Get(differing, this, static (table, count) => table.Solve(count));

    private double Solve(int differing)
    {
        double Excess(double angle) => _model.At(Angle.FromRadians(angle)).Miss - ((double)differing / projectionCount);

        // With an offset, even opposite rows collide now and then; fewer collisions than that still mean -1.
        return differing == 0 ? 1
            : Excess(Math.PI) < 1e-9 ? -1
            : Math.Cos(Brent.FindRoot(Excess, 0, Math.PI, accuracy: 1e-9));
    }
}
