using SignFull.Core.Codings;

namespace SignFull.Core.Estimators.Theory;

/// <summary>
/// Standard errors and intervals, in well under a microsecond a pair. An interval is every cosine whose own range of
/// likely estimates holds the one observed, so it allows for bias and for V changing with the cosine.
/// </summary>
internal sealed class ErrorBars(ErrorModel model, int projectionCount)
{
    private readonly ErrorModel _model = model.IsClosedForm ? model : new InterpolatedModel(model);
    private Belt? _belt;
    private Belt? _means;

    public double StandardError(double estimate)
    {
        double rho = _model.IsBiased ? (_means ??= new Belt(_model, projectionCount, 0)).Lower(estimate) : Math.Clamp(estimate, -1, 1);
        return Math.Sqrt(_model.At(rho).VarianceFactor / projectionCount);
    }

    public (double Lower, double Upper) Interval(double raw, double confidence)
    {
        Belt? belt = _belt;
        if (belt?.Confidence != confidence)
        {
            _belt = belt = new Belt(_model, projectionCount, confidence);
        }

        double observed = _model.IsBinomial ? -_model.At(Math.Clamp(raw, -1, 1)).Miss : raw;
        double lower = belt.Lower(observed), upper = belt.Upper(observed), similarity = Math.Clamp(raw, -1, 1);

        // Interpolation must not leave an unbiased estimate a hair outside its own interval.
        return _model.IsBiased ? (lower, upper) : (Math.Min(lower, similarity), Math.Max(upper, similarity));
    }

    /// <summary>
    /// Neyman's confidence belt: the range of likely observations at each of a fine row of cosines. Where the estimate
    /// comes from a count, the observation is minus the share that differs, which is closer to normal (Wilson's interval).
    /// </summary>
    private sealed class Belt(ErrorModel model, int projectionCount, double confidence)
    {
        private const int PerGridStep = 4;
        private const int Last = (FisherGrid.Count - 1) * PerGridStep;

        private readonly LazyTable<Slice> _slices = new(Last + 1);
        private readonly double _tail = (1 - confidence) / 2;
        private readonly double _deviations = confidence == 0 ? 0 : StandardNormal.InverseTail((1 - confidence) / 2);

        public double Confidence => confidence;

        public double Lower(double observed) => Crossing(observed, high: true);

        public double Upper(double observed) => Crossing(observed, high: false);

        // The cosine at which one edge of the belt rises through the observation.
        private double Crossing(double observed, bool high)
        {
            int below = -1, above = Last + 1;
            while (above - below > 1)
            {
                int middle = (below + above) / 2;
                bool reached = high ? this[middle].High >= observed : this[middle].Low > observed;
                (below, above) = reached ? (below, middle) : (middle, above);
            }

            if (below < 0 || above > Last)
            {
                return below < 0 ? -1 : 1;
            }

            Slice left = this[below], right = this[above];
            double share = high ? (observed - left.High) / (right.High - left.High) : (observed - left.Low) / (right.Low - left.Low);
            return left.Rho + (share * (right.Rho - left.Rho));
        }

        private Slice this[int index] => _slices.Get(index, this, static (belt, at) => belt.Cut(at));

        private Slice Cut(int index)
        {
            Angle angle = index is 0 or Last ? Angle.FromCosine(index == 0 ? -1 : 1) : FisherGrid.Node((double)index / PerGridStep);
            Moments at = model.At(angle);
            double mean = model.IsBinomial ? -at.Miss : angle.Rho + at.Bias;
            double spread = Math.Sqrt(Math.Max(model.IsBinomial ? at.Miss * (1 - at.Miss) : at.VarianceFactor, 0) / projectionCount);

            // An estimator that still varies at the end of the scale can land beyond every even range, which would leave its
            // interval empty. So ranges that reach past the end's mean give up their outer tail for a larger inner one.
            int side = angle.Rho < 0 ? -1 : 1;
            Moments end = model.At(side);
            double outer = _deviations, inner = _deviations, room = Math.Abs(side + end.Bias - mean) / (spread * _deviations);
            if (!model.IsBinomial && end.VarianceFactor > 0 && room < 1)
            {
                double outerTail = Math.Max(_tail * room * room, 1e-100);
                (outer, inner) = (StandardNormal.InverseTail(outerTail), Math.Max(StandardNormal.InverseTail((2 * _tail) - outerTail), 0));
            }

            return new(angle.Rho, mean - (spread * (side > 0 ? inner : outer)), mean + (spread * (side > 0 ? outer : inner)));
        }

        private readonly record struct Slice(double Rho, double Low, double High);
    }
}
