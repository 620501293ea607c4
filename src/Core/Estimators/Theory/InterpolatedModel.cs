namespace SignFull.Core.Estimators.Theory;

/// <summary>Makes a model that integrates quick enough to call for every pair, by interpolating between nodes of the grid.</summary>
internal sealed class InterpolatedModel(ErrorModel exact) : ErrorModel
{
    // Each holds log V, which is nearly straight in z, in place of V.
    private readonly LazyTable<Moments> _nodes = new(FisherGrid.Count);
    private readonly LazyTable<Moments> _ends = new(2);

    public override bool IsBiased => exact.IsBiased;

    public override bool IsBinomial => exact.IsBinomial;

    public override Moments At(Angle angle)
    {
        if (angle.Sigma == 0)
        {
            return _ends.Get(angle.Rho > 0 ? 1 : 0, exact, static (model, end) => model.At((2 * end) - 1));
        }

        double position = FisherGrid.Position(angle.Rho);
        int first = FisherGrid.FirstOfFour((int)position);
        Moments a = Node(first), b = Node(first + 1), c = Node(first + 2), d = Node(first + 3);
        double t = position - first;
        return new(
            Math.Exp(new Cubic(a.VarianceFactor, b.VarianceFactor, c.VarianceFactor, d.VarianceFactor)[t]),
            new Cubic(a.Bias, b.Bias, c.Bias, d.Bias)[t],
            new Cubic(a.Miss, b.Miss, c.Miss, d.Miss)[t]);
    }

    private Moments Node(int index) => _nodes.Get(index, exact, static (model, node) =>
    {
        Moments moments = model.At(FisherGrid.Node(node));
        return moments with { VarianceFactor = Math.Log(moments.VarianceFactor) };
    });
}
