using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Search;
using static SignFull.Core.Tests.Search.SearchData;

namespace SignFull.Core.Tests.Search;

public class SketchSetTests
{
    [Fact]
    public void TheSavedLayoutIsPinned()
    {
        var set = new SketchSet(Sketcher(16));
        set.Add([.. Enumerable.Range(0, 66).SelectMany(row => new[] { (byte)row, (byte)(100 + row) })]);

        byte[] expected = [.. Run(0, 64), .. Run(100, 64), 64, 65, .. new byte[62], 164, 165, .. new byte[62]];
        Assert.Equal(expected, set.Block(0).ToArray());
        Assert.Equal(1024, SketchSet.BlockRows);

        static IEnumerable<byte> Run(int first, int count) => Enumerable.Range(first, count).Select(value => (byte)value);
    }

    [Fact]
    public void ASetLargeEnoughForSlabsHasTheBlocksOfSmallOnes()
    {
        const int Bytes = 64, BlockBytes = Bytes * SketchSet.BlockRows;
        byte[] codes = new byte[(150 * BlockBytes) + (3 * Bytes)];
        new Random(1).NextBytes(codes);
        var set = new SketchSet(Sketcher(8 * Bytes));
        Array.ForEach([.. codes.Chunk((70 * BlockBytes) + Bytes)], some => set.Add(some));

        Assert.All(codes.Chunk(BlockBytes).Index(), block =>
        {
            var small = new SketchSet(set.Sketcher);
            small.Add(block.Item);
            Assert.True(small.Block(0).SequenceEqual(set.Block(block.Index)));
        });
    }

    [Fact]
    public void CodesComeBackHoweverTheyWereAdded()
    {
        var random = new Random(1);
        var set = new SketchSet(Sketcher(40));
        var added = new List<byte>();
        for (int round = 0; round < 30; round++)
        {
            byte[] codes = new byte[5 * random.Next(1, round % 5 == 0 ? 1024 : 70)];
            random.NextBytes(codes);
            added.AddRange(codes);
            if (round % 3 == 1)
            {
                var other = new SketchSet(set.Sketcher);
                other.Add(codes);
                set.AddBlock(other.Block(0).ToArray(), other.Count);
            }
            else
            {
                set.Add(codes);
            }
        }

        byte[] copied = new byte[5 * set.Count];
        for (int index = 0; index < set.Count; index++)
        {
            set.CopyCode(index, copied.AsSpan(5 * index));
        }

        Assert.Equal(added, copied);
    }

    [Fact]
    public void ASearchSeesLaterChangesAndAShareOnlyItsOwnRows()
    {
        float[][] rows = UnitRows(1500, 24, new Random(2));
        SketchSet set = Set(Sketcher(128), Batch(rows));
        var estimator = Estimator.Create(set.Sketcher, null, EstimatorKind.Auto);
        var options = new SearchOptions { Threshold = 0.999 };
        var search = new SketchSearch(set, estimator, options);
        int[] Find(SketchSearch search) => [.. search.Search(Batch(rows[1100]), 0, 1, new Work())[0].Select(hit => hit.Index)];
        byte[] code = set.Sketcher.Sketch(Batch(rows[1100]), new Work());

        Assert.Equal([1100], Find(search));
        set.Add(code);
        set.Replace(7, code);
        set.Exclude(1100);
        Assert.Equal([7, 1500], Find(search));
        Assert.Equal([7, 1100], Find(new SketchSearch(set.Share(1101), estimator, options)));
        Assert.Equal([7], Find(new SketchSearch(set.Share(1100), estimator, options)));
    }
}
