using SignFull.Core.Common;
using SignFull.Core.Records;

namespace SignFull.Core.Search.Bands;

/// <summary>
/// How to band rows: a pair is proposed when it agrees on all the symbols of some band and its signs differ
/// in at most <paramref name="MaxDistance"/> places. Wider bands waste fewer comparisons, but more are needed.
/// </summary>
internal sealed record BandPlan(RowKind Kind, int Width, int BandCount, int MaxDistance)
{
    public const int MaxBands = 2048;

    /// <summary>Of the misses that the recall allows, the share left to the distance filter.</summary>
    public const double FilterShare = 0.25;

    private const int MaxWidth = 16;

    /// <summary>How many symbols the bands are drawn from.</summary>
    public int SymbolCount { get; init; } = BandSymbols.CountFor(Kind);

    /// <summary>Where this plan starts in the endless run of bands.</summary>
    public int FirstBand { get; init; }

    /// <summary>Every plan that finds a pair at the threshold with the given chance, narrowest first.</summary>
    public static IEnumerable<BandPlan> Options(RowKind kind, double threshold, double recall, int? symbolCount = null)
    {
        int symbols = symbolCount ?? BandSymbols.CountFor(kind);
        double[] masses = Binomial.Masses(symbols, BandSymbols.Agreement(kind, threshold));
        int distance = SignCode.MaxDistance(threshold, (1 - recall) * FilterShare);

        // A pair that agrees on m symbols agrees on a band of r with chance C(m, r) / C(symbols, r).
        double[] hits = new double[symbols + 1];
        Array.Fill(hits, 1);
        for (int width = 1; width <= MaxWidth; width++)
        {
            for (int m = 0; m <= symbols; m++)
            {
                hits[m] *= Math.Max(m - width + 1, 0) / (double)(symbols - width + 1);
            }

            int bands = BandsNeeded(masses, hits, (1 - recall) * (1 - FilterShare));
            if (bands > MaxBands)
            {
                yield break;
            }

            yield return new BandPlan(kind, width, bands, distance) { SymbolCount = symbols };
        }
    }

    /// <summary>The symbols of one band: the next few of a run of shuffles, so that all symbols are used evenly.</summary>
    public int[] Band(int index)
    {
        (int shuffle, int place) = Math.DivRem(FirstBand + index, SymbolCount / Width);
        int[] order = Shuffle.Order(SymbolCount, Mix.Scramble((ulong)shuffle + 1));
        return order[(place * Width)..((place + 1) * Width)];
    }

    private static int BandsNeeded(double[] masses, double[] hits, double miss)
    {
        double[] missed = [.. masses];
        for (int bands = 1; bands <= MaxBands; bands++)
        {
            double total = 0;
            for (int m = 0; m < missed.Length; m++)
            {
                total += missed[m] *= 1 - hits[m];
            }

            if (total <= miss)
            {
                return bands;
            }
        }

        return int.MaxValue;
    }
}
