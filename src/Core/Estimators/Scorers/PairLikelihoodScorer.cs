using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SignFull.Core.Codings;
using SignFull.Core.Common;
using SignFull.Core.Estimators.Theory;

namespace SignFull.Core.Estimators.Scorers;

/// <summary>
/// Mle between two sketches: the cosine that makes their table of cell pairs likeliest. The slope of the
/// log-likelihood is a sum of look-ups at each node of the grid, and is interpolated between them.
/// </summary>
/// <param name="pilot">A first guess that stays inside [-1, 1].</param>
internal sealed class PairLikelihoodScorer(Codec stored, int[] queryCells, PairScores scores, ProductScorer pilot) : QueryScorer
{
    private readonly int[] _rowStarts = Array.ConvertAll(queryCells, scores.RowStart);

    public override double Estimate(ReadOnlySpan<byte> code) => Estimate(code, double.NegativeInfinity);

    public override double Estimate(ReadOnlySpan<byte> code, double floor)
    {
        using var pairs = new Rented<int>(queryCells.Length);
        stored.ReadCells(code, pairs.Span);
        double guess = pilot.Estimate(code);
        if (scores.IsSquare && pairs.Span.SequenceEqual(queryCells))
        {
            return 1;
        }

        TensorPrimitives.Add(pairs.Span, _rowStarts, pairs.Span);
        var slopes = new Slopes(scores, pairs.Span, stackalloc double[FisherGrid.Count]);
        if (guess < floor && floor < 1 && TrustsFloor(floor, queryCells.Length) && slopes[(int)FisherGrid.Position(floor) - 1] < 0)
        {
            return double.NegativeInfinity;
        }

        // Gallop away from the guess until the slope changes sign, then halve.
        int inner = (int)Math.Round(FisherGrid.Position(Math.Clamp(guess, -0.99999, 0.99999))), outer = inner;
        bool rising = slopes[inner] > 0;
        bool Past(double slope) => rising ? slope < 0 : slope > 0;
        for (int step = 1; !Past(slopes[outer]); step *= 2)
        {
            (inner, outer) = (outer, Math.Clamp(outer + (rising ? step : -step), 0, FisherGrid.Count - 1));
            if (inner == outer)
            {
                return rising ? 1 : -1;
            }
        }

        while (Math.Abs(outer - inner) > 1)
        {
            int middle = (inner + outer) / 2;
            (inner, outer) = Past(slopes[middle]) ? (inner, middle) : (middle, outer);
        }

        int left = Math.Min(inner, outer), first = FisherGrid.FirstOfFour(left);
        var cubic = new Cubic(slopes[first], slopes[first + 1], slopes[first + 2], slopes[first + 3]);
        return FisherGrid.Node(first + cubic.FallingRoot(left - first)).Rho;
    }

    /// <summary>The estimate is over the floor if the likelihood is still rising just under it.</summary>
    public override CellTest? TestFor(double floor, Lazy<SquaresRange> squares)
    {
        if (!TrustsFloor(floor, queryCells.Length))
        {
            return null;
        }

        double position = FisherGrid.Position(Math.Min(floor, HighestTestedFloor)) - 0.01;
        int first = FisherGrid.FirstOfFour((int)position);
        (double[] a, double[] b, double[] c, double[] d) =
            (scores[first], scores[first + 1], scores[first + 2], scores[first + 3]);
        float[] slopes =
            [.. a.Select((_, pair) => (float)new Cubic(a[pair], b[pair], c[pair], d[pair])[position - first])];
        var gains = new CellValues(stored);
        for (int cell = 0; cell < stored.Coding.Cells.Count; cell++)
        {
            for (int j = 0; j < _rowStarts.Length; j++)
            {
                gains[j, cell] = slopes[_rowStarts[j] + cell];
            }
        }

        return new(stored, gains, needed: 0);
    }

    /// <summary>One pair's slope at each node, summed at most once. Zero in the memory means not yet.</summary>
    private readonly ref struct Slopes(PairScores scores, ReadOnlySpan<int> pairs, Span<double> known)
    {
        private readonly ReadOnlySpan<int> _pairs = pairs;
        private readonly Span<double> _known = known;

        public double this[int node] => _known[node] != 0 ? _known[node] : _known[node] = Sum(scores[node], _pairs);

        // Plain loads beat a gather instruction here, by about two times on AMD processors.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static double Sum(double[] table, ReadOnlySpan<int> indices)
        {
            double a = 0, b = 0;
            for (; indices.Length >= 4; indices = indices[4..])
            {
                a += table[indices[0]] + table[indices[1]];
                b += table[indices[2]] + table[indices[3]];
            }

            foreach (int index in indices)
            {
                a += table[index];
            }

            return a + b;
        }
    }
}
