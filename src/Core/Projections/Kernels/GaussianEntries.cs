using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Projections.Kernels;

/// <summary>
/// The entries of a Gaussian matrix, as a pure function of seed, feature and projection.
/// Projections come in windows of 128. One hash of (seed, window, feature) picks a run of 128 in a
/// shuffled table of normal quantiles and, independently, 128 signs from a table of random bits.
/// Both tables fit the L1 cache; keeping a row of entries for each feature would wait on memory.
/// </summary>
internal sealed class GaussianEntries
{
    public const int WindowWidth = 128;

    /// <summary>Column 16 s + l of a window takes its sign from bit 31 - s of word l.</summary>
    public const int StepWidth = 16;

    private const int QuantileCount = 4096;
    private const int SignCount = 1024;

    private static readonly float[] Sorted = NormalQuantiles();

    private readonly ulong _key;

    public GaussianEntries(long seed)
    {
        _key = SeedStream.Windows.Key(seed);
        Sorted.CopyTo(Quantiles, 0);
        Shuffle.InPlace(Quantiles.AsSpan(0, QuantileCount), SeedStream.Quantiles.Key(seed));
        Quantiles.AsSpan(0, WindowWidth).CopyTo(Quantiles.AsSpan(QuantileCount));
        ulong signKey = SeedStream.Signs.Key(seed);
        for (int i = 0; i < Signs.Length; i++)
        {
            Signs[i] = (uint)Mix.At(signKey, (ulong)i);
        }
    }

    /// <summary>The table ends with a copy of its start, so that a run may begin anywhere.</summary>
    public float[] Quantiles { get; } = new float[QuantileCount + WindowWidth];

    public uint[] Signs { get; } = new uint[SignCount + StepWidth];

    /// <summary>The definition, which the kernels compute many at a time.</summary>
    public float this[uint feature, int projection]
    {
        get
        {
            (int window, int column) = Math.DivRem(projection, WindowWidth);
            var place = new Place(WindowKey(window), feature);
            float quantile = Quantiles[place.Quantile + column];
            return (int)((Signs[place.Sign + (column % StepWidth)] ^ place.Flips) << (column / StepWidth)) < 0 ? -quantile : quantile;
        }
    }

    public ulong WindowKey(int window) => Mix.At(_key, (ulong)window);

    /// <summary>
    /// The midpoints of equal shares of the normal distribution, scaled to variance 1. Exp and Log may differ
    /// between platforms, so this walks outward from 0, following density' = -x density by the trapezoid rule.
    /// </summary>
    private static float[] NormalQuantiles()
    {
        const double Step = 1.0 / 1024;
        double[] upper = new double[QuantileCount / 2];
        double x = 0, mass = 0, density = 0.3989422804014327, squares = 0;
        for (int found = 0; found < upper.Length; x += Step)
        {
            double decay = (x + (Step / 2)) * Step / 2;
            double next = density * (1 - decay) / (1 + decay);
            double slice = (density + next) * Step / 2;
            for (double share; found < upper.Length && (share = (found + 0.5) / QuantileCount) <= mass + slice; found++)
            {
                upper[found] = x + (Step * (share - mass) / slice);
                squares += upper[found] * upper[found];
            }

            (mass, density) = (mass + slice, next);
        }

        double scale = Math.Sqrt(upper.Length / squares);
        float[] quantiles = new float[QuantileCount];
        for (int i = 0; i < upper.Length; i++)
        {
            quantiles[2 * i] = (float)(upper[i] * scale);
            quantiles[(2 * i) + 1] = -quantiles[2 * i];
        }

        return quantiles;
    }

    /// <summary>Where one feature reads the tables for one window.</summary>
    internal readonly struct Place
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Place(ulong windowKey, uint feature)
        {
            ulong hash = Mix.At(windowKey, feature);
            (Quantile, Sign, Flips) = ((uint)hash % QuantileCount, (uint)(hash >> 32) % SignCount, (uint)hash);
        }

        public uint Quantile { get; }

        public uint Sign { get; }

        /// <summary>Its top eight bits negate whole steps, so that features that meet in both tables still differ.</summary>
        public uint Flips { get; }
    }
}
