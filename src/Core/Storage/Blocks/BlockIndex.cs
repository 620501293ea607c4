using System.Buffers.Binary;
using System.IO.Hashing;
using SignFull.Core.Common;
using SignFull.Core.Storage.Parts;

namespace SignFull.Core.Storage.Blocks;

/// <summary>
/// Says which blocks may hold an id, a -MatchOn value or duplicates of a keeper, in four bytes for each.
/// Every 64 blocks are a segment with 16 buckets of its own. So a look-up reads one bucket of each segment, and new
/// rows change the last segment alone, whereas in one tree a batch would change pages all over the file.
/// </summary>
internal sealed class BlockIndex(StoreParts parts)
{
    public const int SegmentBlocks = 1 << BlockBits;

    // A key has 30 bits: the bucket, and then the fingerprint. An entry is the fingerprint, and then the block.
    private const int BlockBits = 6;
    private const int FingerprintBits = 32 - BlockBits;
    private const int Buckets = 16;
    private const int KeyShift = 64 - FingerprintBits - 4;

    /// <summary>By bucket, the entries of one segment that have yet to be taken out and put in.</summary>
    private readonly SortedDictionary<int, (HashSet<uint> Out, List<uint> In)> _pending = [];
    private int _segment;

    /// <param name="id">In UTF-8.</param>
    public static uint KeyOf(ReadOnlySpan<byte> id) => (uint)(XxHash3.HashToUInt64(id) >> KeyShift);

    public static uint KeyOf(int keeper) => (uint)(Mix.At(0, (ulong)keeper) >> KeyShift);

    /// <param name="key">One of <see cref="StoredRecord.Keys"/>.</param>
    public static uint KeyOf(uint key) => key >> (KeyShift - 32);

    /// <summary>The blocks, among the first so many, that have one of the keys, in order.</summary>
    public SortedSet<int> BlocksWith(IEnumerable<uint> keys, int blockCount, Work work)
    {
        var blocks = new SortedSet<int>();
        foreach (IGrouping<int, uint> bucket in keys.GroupBy(BucketOf))
        {
            HashSet<uint> wanted = [.. bucket.Select(key => Entry(key, 0))];
            for (int first = 0; first < blockCount; first += SegmentBlocks)
            {
                work.Token.ThrowIfCancellationRequested();
                foreach (uint entry in Read(first / SegmentBlocks, bucket.Key))
                {
                    uint block = entry % SegmentBlocks;
                    if (wanted.Contains(entry - block))
                    {
                        blocks.Add(first + (int)block);
                    }
                }
            }
        }

        return blocks;
    }

    /// <summary>
    /// Notes that a block's records have changed. Blocks come in order, and <see cref="Flush"/> follows the last.
    /// </summary>
    public void Update(int block, RecordBlock before, RecordBlock after)
    {
        if (block / SegmentBlocks != _segment)
        {
            Flush();
            _segment = block / SegmentBlocks;
        }

        HashSet<uint> had = KeysOf(before), has = KeysOf(after);
        foreach (uint key in had.Where(key => !has.Contains(key)))
        {
            Pending(key).Out.Add(Entry(key, block));
        }

        foreach (uint key in has.Where(key => !had.Contains(key)))
        {
            Pending(key).In.Add(Entry(key, block));
        }
    }

    public void Flush()
    {
        foreach ((int bucket, (HashSet<uint> gone, List<uint> entries)) in _pending)
        {
            entries.AddRange(Array.FindAll(Read(_segment, bucket), entry => !gone.Contains(entry)));
            entries.Sort();
            byte[] bytes = new byte[entries.Count * sizeof(uint)];
            for (int i = 0; i < entries.Count; i++)
            {
                BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(i * sizeof(uint)), entries[i]);
            }

            parts.Write(Key(_segment, bucket), bytes);
        }

        _pending.Clear();
    }

    private static HashSet<uint> KeysOf(RecordBlock block)
    {
        var keys = new HashSet<uint>(block.Count);
        for (int slot = 0; slot < block.Count; slot++)
        {
            PackedRecord record = block[slot];
            if (!record.Id.IsEmpty)
            {
                keys.Add(KeyOf(record.Id));
            }

            if (record.Keeper >= 0)
            {
                keys.Add(KeyOf(record.Keeper));
            }

            foreach (uint key in record.Keys())
            {
                keys.Add(KeyOf(key));
            }
        }

        return keys;
    }

    private static int BucketOf(uint key) => (int)(key >> FingerprintBits);

    private static uint Entry(uint key, int block) => (key << BlockBits) | (uint)(block % SegmentBlocks);

    private static PartKey Key(int segment, int bucket) => new(PartKind.Index, (segment * Buckets) + bucket);

    private (HashSet<uint> Out, List<uint> In) Pending(uint key) =>
        _pending.TryGetValue(BucketOf(key), out var changes) ? changes : _pending[BucketOf(key)] = ([], []);

    private uint[] Read(int segment, int bucket) => parts.Read(Key(segment, bucket), bytes =>
    {
        uint[] entries = new uint[bytes.Length / sizeof(uint)];
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = BinaryPrimitives.ReadUInt32LittleEndian(bytes[(i * sizeof(uint))..]);
        }

        return entries;
    });
}
