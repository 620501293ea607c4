using SignFull.Core.Common;

namespace SignFull.Core.Tests.Common;

public class SlabTests
{
    [Fact]
    public void CopiesMadeOnManyThreadsKeepTheirOwnItems()
    {
        // Slabs are only for a heap that is large already.
        byte[] held = GC.AllocateUninitializedArray<byte>(100 << 20);

        // From too small for a slab to too large for one, and enough of the rest to fill several.
        static int[] Items(int seed) => [.. Enumerable.Range(seed, seed * 7919 % 600_000)];
        var copies = new ArraySegment<int>[120];

        new Work { Threads = 4 }.For(copies.Length, seed => copies[seed] = Slab<int>.Copy(Items(seed)));

        Assert.All(copies.Index(), copy => Assert.True(copy.Item.AsSpan().SequenceEqual(Items(copy.Index))));
        Assert.InRange(copies.Where(copy => copy.Count < copy.Array.Length).DistinctBy(copy => copy.Array).Count(), 2, 20);
        GC.KeepAlive(held);
    }
}
