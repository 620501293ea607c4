using System.Runtime.CompilerServices;
using SignFull.Core.Estimators;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// A query against codes of cells. Its tables hold the test that its scorer gives for the floor of the moment.
/// </summary>
/// <param name="cells">Null for a coding that no table can hold, whose every row is scored.</param>
internal class CellScan(Query query, SearchOptions options, CellLayout? cells, Lazy<SquaresRange> squares)
    : QueryScan(query, options)
{
    /// <summary>
    /// A new test costs as much as scoring some tens of rows, so the floor must rise by this many standard errors for
    /// one.
    /// </summary>
    private const double LeastRise = 0.15;

    private CostTables? _tables;
    private CellTest? _tabled;
    private double _nextFloor = double.NegativeInfinity;

    public override bool HasTables => Aim() is not null;

    protected QueryScorer Scorer { get; } = query.Scorer;

    /// <summary>Every row that can still be a hit passes this.</summary>
    protected CellTest? Test { get; set; }

    /// <summary>The floor that <see cref="Test"/> is for.</summary>
    protected double TestFloor { get; set; } = double.NegativeInfinity;

    /// <summary>Roughly the standard error of an estimate at this cosine.</summary>
    protected double Error(double cosine) => Math.Max(1 - (cosine * cosine), 1e-4) / Math.Sqrt(cells!.Count);

    public override CostTables Tables(TableLayout layout)
    {
        if (_tabled != Test)
        {
            _tabled = Test!;
            Limit = (_tables ??= new CostTables(layout)).Fill(_tabled, cells!);
        }

        return _tables!;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score(int index, ReadOnlySpan<byte> code)
    {
        if (Test is null || Test.Surplus(code) >= 0)
        {
            Offer(index, code);
        }
    }

    protected void Offer(int index, ReadOnlySpan<byte> code) =>
        Hits.Offer(new Hit(index, Scorer.Estimate(code, Hits.Floor)));

    protected CellTest? TestFor(double floor) => cells is null ? null : Scorer.TestFor(floor, squares);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected CellTest? Aim()
    {
        if (Hits.Floor > _nextFloor && cells is not null)
        {
            _nextFloor = Hits.Floor + (LeastRise * Error(Hits.Floor));
            if (Hits.Floor > TestFloor && TestFor(Hits.Floor) is { } test)
            {
                (Test, TestFloor) = (test, Hits.Floor);
            }
        }

        return Test;
    }
}
