using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SignFull.Core.Estimators;
using SignFull.Core.Estimators.Scorers;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// A query whose estimate costs a hundred times what its test does. Rows that pass the test wait, and the floor rises
/// to wherever a full top of them still passes. Most of them are then dropped without ever having been scored.
/// </summary>
internal sealed class DeferredScan(
    Query query, RowLikelihoodScorer scorer, SearchOptions options, CellLayout cells, Lazy<SquaresRange> squares)
    : CellScan(query, options, cells, squares)
{
    /// <summary>
    /// A surplus of this for each projection puts a row's estimate over the test's floor beyond doubt.
    /// </summary>
    private const double ClearSurplus = 1e-3;

    private const int MostWaiting = 1 << 14;

    /// <summary>Scoring so many rows costs about as much as a new test.</summary>
    private const int FewRows = 6;

    /// <summary>How many standard errors under the guesses to try for a floor, in turn.</summary>
    private static readonly double[] Retreats = [0.08, 0.3, 0.7];

    private readonly int _top = options.Top ?? int.MaxValue;
    private readonly double _clearSurplus = ClearSurplus * cells.Count;
    private readonly List<Waiting> _waiting = [];

    public override Hit[] Finish()
    {
        if (_waiting.Count > 2L * _top)
        {
            RaiseFloor();
        }

        ScoreWaiting();
        return base.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Take(int index, ReadOnlySpan<byte> code, double surplus)
    {
        _waiting.Add(new(index, code.ToArray(), Test is null ? scorer.Guess(code) : surplus));
        if (_waiting.Count >= Math.Min((5L * _top) + 16, MostWaiting) && !RaiseFloor())
        {
            ScoreWaiting();
            Aim();
        }
    }

    /// <returns>Whether that dropped enough rows to go on waiting.</returns>
    private bool RaiseFloor()
    {
        int before = _waiting.Count;
        if (before < _top)
        {
            return false;
        }

        // The promising rows will mostly be the top, so the worst guess among them is near its floor.
        Span<Waiting> waiting = SortedByPromise();
        double[] guesses = new double[Math.Min(before, _top + (_top / 2))];
        for (int i = 0; i < guesses.Length; i++)
        {
            guesses[i] = Math.Min(scorer.Guess(waiting[i].Code), 1);
        }

        Array.Sort(guesses);
        double guess = guesses[^_top];
        foreach (double retreat in Retreats)
        {
            if (TryFloor(Math.Min(guess - (retreat * Error(guess)), QueryScorer.HighestTestedFloor)))
            {
                break;
            }
        }

        return 4 * _waiting.Count <= 3 * before;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFloor(double floor)
    {
        if (floor <= TestFloor || TestFor(floor) is not { } test)
        {
            return false;
        }

        int clear = 0;
        foreach (ref Waiting row in CollectionsMarshal.AsSpan(_waiting))
        {
            row.Promise = test.Surplus(row.Code);
            clear += row.Promise >= _clearSurplus ? 1 : 0;
        }

        if (clear >= _top)
        {
            _waiting.RemoveAll(row => row.Promise < 0);
            (Test, TestFloor) = (test, floor);
        }

        return clear >= _top;
    }

    private Span<Waiting> SortedByPromise()
    {
        Span<Waiting> waiting = CollectionsMarshal.AsSpan(_waiting);
        waiting.Sort();
        return waiting;
    }

    /// <summary>The best first. They set a floor, and the test for that rules most of the others out.</summary>
    private void ScoreWaiting()
    {
        Span<Waiting> waiting = SortedByPromise();
        CellTest? last = null;
        for (int at = 0; at < waiting.Length; at++)
        {
            last = at == _top && waiting.Length > _top + FewRows ? TestFor(Hits.Floor) : last;
            if (last is null || last.Surplus(waiting[at].Code) >= 0)
            {
                base.Take(waiting[at].Index, waiting[at].Code, waiting[at].Promise);
            }
        }

        _waiting.Clear();
    }

    /// <param name="Promise">Higher for a row whose estimate is likely to be higher. It only orders the work.</param>
    private record struct Waiting(int Index, byte[] Code, double Promise) : IComparable<Waiting>
    {
        public readonly int CompareTo(Waiting other) => other.Promise.CompareTo(Promise);
    }
}
