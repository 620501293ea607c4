using SignFull.Core.Common;
using SignFull.Core.Partitioning.Files;
using SignFull.Core.Partitioning.Routes;
using SignFull.Core.Partitioning.Stages;
using SignFull.Core.Records;
using SignFull.Core.Search.Bands;

namespace SignFull.Core.Tests.Partitioning;

public sealed class RouteTests
{
    // Simulated symbols of pairs just at the threshold, through every route's prefix, pool and bands. About 0.996 are found.
    [Theory]
    [InlineData(true, 0.5, 4)]
    [InlineData(true, 0.7, 6)]
    [InlineData(false, 0.95, 5)]
    public void RoutesAndBandsTogetherReachTheRecall(bool isText, double threshold, int width)
    {
        const int Trials = 3000;
        RowKind kind = isText ? RowKind.Text : RowKind.Vector;
        var plan = RoutePlan.For(kind, threshold, 0.99, 1_000_000);
        BandPlan inner = plan.CellPlans().Single(option => option.Width == width);
        int[][] bands = [.. from route in Enumerable.Range(0, plan.RouteCount)
                            let prefix = plan.Prefix(route)
                            let pool = plan.Pool(route)
                            from band in Enumerable.Range(0, inner.BandCount)
                            select (int[])[.. prefix, .. RoutePlan.OnRoute(inner, route).Band(band).Select(symbol => isText ? pool[symbol] : symbol)]];
        var random = new Random(1);
        double agreement = BandSymbols.Agreement(kind, threshold);
        int found = Enumerable.Range(0, Trials).Count(_ =>
        {
            bool[] agrees = [.. Enumerable.Range(0, BandSymbols.CountFor(kind)).Select(_ => random.NextDouble() < agreement)];
            Predicate<int> agreesOn = symbol => agrees[symbol];
            return Array.Exists(bands, band => Array.TrueForAll(band, agreesOn));
        });

        Assert.InRange(found, 0.9915 * Trials, Trials - 1);
    }

    [Fact]
    public void ALargeCellIsBandedAndItsPairsKeepTheirSixtyFourBitRows()
    {
        const long First = 5_000_000_000;
        const int Pairs = 600;
        var plan = RoutePlan.For(RowKind.Text, 0.6, 0.99, First);
        var random = new Random(2);
        var writer = new BinaryWriter(new MemoryStream());
        for (int pair = 0; pair < Pairs; pair++)
        {
            var code = new SignCode[1];
            byte[] pool = new byte[plan.PoolBytes];
            random.NextBytes(SignCode.AsBytes(code));
            random.NextBytes(pool);
            for (int row = 2 * pair; row < (2 * pair) + 2; row++)
            {
                writer.WriteStruct(new RowSketch(First + row, 256, (ulong)row, code[0]));
                writer.Write(pool);
                random.NextBytes(pool.AsSpan(0, 8));
            }
        }

        writer.BaseStream.Position = 0;
        var cells = new Cells([new BinaryReader(writer.BaseStream)], plan.PoolBytes, new Work());
        List<Candidate> found = new CellSearch(cells, plan, plan.CellPlans(), keepsLast: false, new Work()).Search(0);

        Assert.Equal(Enumerable.Range(0, Pairs).Select(pair => new Candidate(First + (2 * pair) + 1, First + (2 * pair), 0, LinkKind.Close)), found);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AShortlistKeepsTheClosestAndTheFirstLeadersInAnyOrder(bool keepsLast)
    {
        const long Row = 6_000_000_000;
        long Partner(int rank) => keepsLast ? Row + 1000 - rank : Row - 1000 + rank;
        Candidate[] offers = [.. Enumerable.Range(0, 400).Select(i => i % 200).Select(rank => rank < 100
            ? new Candidate(Row, Partner(rank), 5, LinkKind.Leader)
            : new Candidate(Row, Partner(rank), (short)(200 - rank), LinkKind.Close))];
        new Random(3).Shuffle(offers);
        var lists = new Shortlists(Row - 1, 2, keepsLast);
        Array.ForEach(offers, lists.Add);

        Assert.Equal(Enumerable.Range(0, 16).Concat(Enumerable.Range(200 - CandidateLists.Capacity, CandidateLists.Capacity)).Select(Partner).Order(), lists.PartnersOf(Row));
        Assert.False(lists.IsRepeat(Row));
        Assert.Empty(lists.PartnersOf(Row - 1));
    }

    [Theory]
    [InlineData(3, 7)]
    [InlineData(9_000_000_001, 4096)]
    public void RangesCoverEveryRowOnce(long rows, int partitions)
    {
        var ranges = new RowRanges([0, 1, rows], partitions);
        long next = 0;
        for (int partition = 0; partition < partitions; partition++)
        {
            (long start, long end) = ranges.OfPartition(partition);
            Assert.Equal(next, start);
            Assert.True(start == end || (ranges.PartitionOf(start) == partition && ranges.PartitionOf(end - 1) == partition));
            next = end;
        }

        Assert.Equal(rows, next);
    }
}
