using SignFull.Core.Common;
using SignFull.Core.Estimators;
using SignFull.Core.Search;
using SignFull.Core.Storage.Blocks;

namespace SignFull.Core.Storage.Matching;

/// <summary>
/// Searches the sketches of a store's first records a stretch at a time, so that memory does not grow with the
/// store.
/// </summary>
/// <param name="wanted">Asked of each record that is not blank.</param>
internal sealed class StoreScan(SketchStore store, int count, Func<int, Standing, bool> wanted, Estimator estimator)
    : INeighborIndex
{
    /// <summary>
    /// The queries are projected again for each stretch, which at this size costs a twentieth of scanning it.
    /// </summary>
    public const int UsualStretchBytes = 128 << 20;

    private INeighborIndex? _only;

    public int Count => count;

    public int StretchBytes { get; init; } = UsualStretchBytes;

    private int StretchBlocks => Math.Max(StretchBytes / (RecordBlock.Rows * store.Settings.Sketcher.ByteCount), 1);

    /// <summary>The sketches of a whole store, in memory.</summary>
    public static SketchSet All(SketchStore store, Work work) =>
        Gather(store, store.Sketches.Blocks(store.Records.Count, _ => null), 0, (_, _) => true, work);

    public Hit[][] Search(Queries queries, SearchOptions options, Work work)
    {
        var found = new Hit[queries.Count][];
        Array.Fill(found, []);
        foreach ((int first, INeighborIndex stretch) in _only is null ? Stretches(work) : [(0, _only)])
        {
            Hit[][] hits = stretch.Search(queries, options, work);
            for (int query = 0; query < found.Length; query++)
            {
                if (hits[query].Length > 0)
                {
                    IEnumerable<Hit> all =
                        found[query].Concat(hits[query].Select(hit => hit with { Index = first + hit.Index }));
                    found[query] = [.. all.OrderDescending().Take(options.Top ?? int.MaxValue)];
                }
            }

            _only = stretch.Count >= count && first == 0 ? stretch : null;
        }

        return found;
    }

    private static SketchSet Gather(SketchStore store, IEnumerable<SketchBlock> blocks,
        int first, Func<int, Standing, bool> wanted, Work work)
    {
        var set = new SketchSet(store.Settings.Sketcher);
        foreach (SketchBlock block in blocks)
        {
            int start = set.Count;
            work.Progress("Reading sketches", first + start, store.Records.Count);
            set.AddBlock(block.Sketches, block.Standings.Length);
            for (int slot = 0; slot < block.Standings.Length; slot++)
            {
                var standing = (Standing)block.Standings[slot];
                if (standing == Standing.Blank || !wanted(first + start + slot, standing))
                {
                    set.Exclude(start + slot);
                }
            }
        }

        return set;
    }

    /// <summary>Each stretch overwrites the one before.</summary>
    private IEnumerable<(int First, INeighborIndex Index)> Stretches(Work work)
    {
        SketchBlock[] earlier = [];
        int first = 0;
        SketchBlock? Spare(int block) => earlier.ElementAtOrDefault(block % StretchBlocks);
        foreach (SketchBlock[] blocks in store.Sketches.Blocks(count, Spare).Chunk(StretchBlocks))
        {
            SketchSet set =
                Gather(store, blocks, first, (index, standing) => index < count && wanted(index, standing), work);
            var all = new SketchIndex(set, _ => estimator);
            yield return (first,
                store.Settings.GroupBy.Count == 0
                ? all
                : new GroupedIndex(store.Records.GroupKeys(first, set.Count), all.Subset));
            (earlier, first) = (blocks, first + set.Count);
        }
    }
}
