using SignFull.Core.Common;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Partitioning.Routes;

/// <summary>
/// Bands in two levels. A pair needs hundreds of bands, and its signs must be compared where it meets; sending the signs with every
/// band key would take tens of kilobytes a row. So bands come in families that begin with the same symbols, a route. A row is sent once
/// on each route, to the cell that those symbols name, and the rest of each band is worked out there from a pool of its other symbols.
/// </summary>
/// <param name="Width">The symbols that name a cell.</param>
/// <param name="MaxDistance">The most signs in which a proposed pair differs.</param>
internal readonly record struct RoutePlan(double Threshold, RowKind Kind, int Width, int RouteCount, int MaxDistance)
{
    /// <summary>The chance of finding a pair at the threshold once it shares a cell. More would spare routes, and cost far more bands.</summary>
    private const double CellRecall = 0.7;

    // A cell holds its route in the low byte.
    private const int MaxRoutes = 128;
    private const int TextPool = 64;
    private const double RowsPerCell = 4e6;

    // The chance of meeting in a band goes as the agreement to the power of its width, and this is about the widest that is used.
    private const int TypicalBandWidth = 6;

    /// <summary>Whether the rows are so few that they take no routes, and every partition sees all sketches.</summary>
    public bool IsShared => RouteCount == 0;

    /// <summary>How many symbols a cell has to band by.</summary>
    public int PoolSize => Kind == RowKind.Text ? TextPool : BandSymbols.CountFor(Kind);

    /// <summary>What is sent after each <see cref="RowSketch"/>. A vector's symbols are its signs.</summary>
    public int PoolBytes => Kind == RowKind.Text ? TextPool : 0;

    /// <summary>It depends on the number of rows and not of partitions, so results do not either.</summary>
    public static RoutePlan For(RowKind kind, double threshold, double recall, long rowCount)
    {
        int symbolBits = kind == RowKind.Text ? 8 : SignCode.Bits / BandSymbols.CountFor(kind);
        int cellBits = Math.Max(8, (int)Math.Ceiling(Math.Log2(Math.Max(rowCount / RowsPerCell, 1))));
        for (int width = (cellBits + symbolBits - 1) / symbolBits; width > 0; width--)
        {
            if (RoutesNeeded(kind, threshold, width, (1 - recall) * (1 - BandPlan.FilterShare)) is { } routes)
            {
                return new(threshold, kind, width, routes, SignCode.MaxDistance(threshold, (1 - recall) * BandPlan.FilterShare));
            }
        }

        throw new SignFullException(ErrorId.LimitExceeded, Fault.Limit, FormattableString.Invariant(
            $"Rows as unlike as cosine {threshold} cannot be brought together with -Recall {recall} short of ")
            + "comparing them all. Give a higher -Threshold or a lower -Recall, or use Find-NearDuplicate.")
        { Target = threshold };
    }

    public static int RouteOf(ulong cell) => (byte)cell;

    public static int PartitionOf(ulong cell, int partitionCount) => (int)Math.BigMul(cell, (ulong)partitionCount, out _);

    public static ulong CellOf(int route, ulong groupKey, ReadOnlySpan<int> prefix, ReadOnlySpan<byte> symbols)
    {
        ulong hash = Mix.At(groupKey, (ulong)route);
        foreach (int symbol in prefix)
        {
            hash = Mix.At(hash, symbols[symbol]);
        }

        return (hash & ~0xFFUL) | (byte)route;
    }

    /// <summary>Vectors have the same pool on every route, so each route takes bands of its own from it.</summary>
    public static BandPlan OnRoute(BandPlan cellPlan, int route) => cellPlan with { FirstBand = (route + 1) * BandPlan.MaxBands };

    /// <summary>The symbols that name the cells of a route.</summary>
    public int[] Prefix(int route) => new BandPlan(Kind, Width, RouteCount, MaxDistance).Band(route);

    /// <summary>The symbols that are sent along it.</summary>
    public int[] Pool(int route) => PoolBytes == 0 ? [] : new BandPlan(Kind, PoolBytes, RouteCount, MaxDistance).Band(MaxRoutes + route);

    /// <summary>The ways to band a cell, narrowest first.</summary>
    public BandPlan[] CellPlans()
    {
        int distance = MaxDistance;
        return [.. BandPlan.Options(Kind, Threshold, CellRecall, PoolSize).Select(plan => plan with { MaxDistance = distance })];
    }

    // Routes draw on the same symbols, so a pair that is unlucky in those is unlucky on all. Given the share s of them on which it agrees,
    // against a on average, a route finds it with chance s^width (1 - (1 - CellRecall)^((s / a)^band width)).
    private static int? RoutesNeeded(RowKind kind, double threshold, int width, double miss)
    {
        int symbols = BandSymbols.CountFor(kind);
        double agreement = BandSymbols.Agreement(kind, threshold);
        double[] missed = Binomial.Masses(symbols, agreement);
        for (int routes = 1; agreement > 0 && routes <= MaxRoutes; routes++)
        {
            for (int agreed = 0; agreed <= symbols; agreed++)
            {
                double share = agreed / (double)symbols;
                missed[agreed] *= 1 - (Math.Pow(share, width) * (1 - Math.Pow(1 - CellRecall, Math.Pow(share / agreement, TypicalBandWidth))));
            }

            if (missed.Sum() <= miss)
            {
                return routes;
            }
        }

        return null;
    }
}
