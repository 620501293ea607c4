using MathNet.Numerics.RootFinding;
using SignFull.Core.Codings;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>The estimate for each count of differing cells, solved when first asked for.</summary>
internal sealed class CollisionTable(Coding coding, int projectionCount)
{
    private readonly LazyTable<double> _estimates = new(projectionCount + 1);

    public double this[int differing] => _estimates.Get(differing, this, static (table, count) => table.Solve(count));

    /// <summary>The cosine at which this share of the cells is expected to differ.</summary>
    public static double Solve(Coding coding, double share)
    {
        var model = new CollisionModel(coding);
        double Excess(double angle) => model.At(Angle.FromRadians(angle)).Miss - share;

        // With an offset, even opposite rows collide now and then; fewer collisions than that still mean -1.
        return share == 0 ? 1
            : Excess(Math.PI) < 1e-9 ? -1
            : Math.Cos(Brent.FindRoot(Excess, 0, Math.PI, accuracy: 1e-9));
    }

    private double Solve(int differing) => Solve(coding, (double)differing / projectionCount);
}
