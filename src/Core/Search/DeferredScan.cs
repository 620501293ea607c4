using System.Runtime.CompilerServices;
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

    /// <summary>So many rows take the test together, since it has left the near cache by the next block.</summary>
    private const int TestedTogether = 32;

    /// <summary>Scoring so many rows costs about as much as a new test.</summary>
    private const int FewRows = 6;

    /// <summary>How many standard errors under the guesses to try for a floor, in turn.</summary>
    private static readonly double[] Retreats = [0.08, 0.3, 0.7];

    private readonly int _top = options.Top ?? int.MaxValue;
    private readonly double _clearSurplus = ClearSurplus * cells.Count;
    private readonly WaitingRows _waiting = new();

    /// <summary>The rows before this place have passed a test, if there was one, and have a promise.</summary>
    private int _rated;

    public override Hit[] Finish()
    {
        RateNewRows();
        if (_waiting.Count > 2L * _top)
        {
            RaiseFloor();
        }

        ScoreWaiting();
        return base.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score(int index, ReadOnlySpan<byte> code)
    {
        _waiting.Add(index, code);
        if (_waiting.Count < _rated + TestedTogether)
        {
            return;
        }

        RateNewRows();
        if (_waiting.Count >= Math.Min((5L * _top) + 16, MostWaiting) && !RaiseFloor())
        {
            ScoreWaiting();
            Aim();
        }
    }

    private void RateNewRows()
    {
        if (Test is not null)
        {
            _waiting.Rate(Test, _rated);
            _waiting.DropFailed(_rated);
        }
        else
        {
            for (int place = _rated; place < _waiting.Count; place++)
            {
                _waiting.Promises[place] = scorer.Guess(_waiting.CodeAt(place));
            }
        }

        _rated = _waiting.Count;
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
        int[] promising = _waiting.ByPromise();
        double[] guesses = new double[Math.Min(before, _top + (_top / 2))];
        for (int i = 0; i < guesses.Length; i++)
        {
            guesses[i] = Math.Min(scorer.Guess(_waiting.CodeAt(promising[i])), 1);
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

        _waiting.Rate(test, first: 0);
        int clear = 0;
        foreach (double surplus in _waiting.Promises)
        {
            clear += surplus >= _clearSurplus ? 1 : 0;
        }

        if (clear >= _top)
        {
            _waiting.DropFailed(first: 0);
            (Test, TestFloor, _rated) = (test, floor, _waiting.Count);
        }

        return clear >= _top;
    }

    /// <summary>The best first. They set a floor, and the test for that rules most of the others out.</summary>
    private void ScoreWaiting()
    {
        int[] places = _waiting.ByPromise();
        CellTest? last = null;
        for (int at = 0; at < places.Length; at++)
        {
            last = at == _top && places.Length > _top + FewRows ? TestFor(Hits.Floor) : last;
            ReadOnlySpan<byte> code = _waiting.CodeAt(places[at]);
            if (last is null || last.Surplus(code) >= 0)
            {
                Offer(_waiting.IndexAt(places[at]), code);
            }
        }

        _waiting.Clear();
        _rated = 0;
    }
}
