using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Search.Bands;

/// <summary>Finds the runs of equal keys without sorting: one scatter into slices that fit the cache, then a small hash table a slice.</summary>
internal sealed class Buckets
{
    private const int SliceRows = 2048;

    private ulong[] _entries = [];
    private int[] _heads = [];
    private int[] _links = [];
    private int[] _members = [];

    /// <summary>Gets the rows of some buckets, one bucket after another, and where each bucket ends among them.</summary>
    public delegate void Visitor(Span<int> rows, Span<int> ends);

    /// <summary>Turns a visit of one bucket into a visit of each.</summary>
    public static Visitor Each(Action<Span<int>> visit) => (rows, ends) =>
    {
        for (int bucket = 0, start = 0; bucket < ends.Length; start = ends[bucket++])
        {
            visit(rows[start..ends[bucket]]);
        }
    };

    /// <summary>Visits each set of two or more rows that share a key, some hundreds at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(ReadOnlySpan<uint> keys, ReadOnlySpan<int> rows, Visitor visit)
    {
        int sliceBits = BitOperations.Log2((uint)(rows.Length / SliceRows) | 1);
        int[] ends = new int[(1 << sliceBits) + 1];
        foreach (uint key in keys[..rows.Length])
        {
            ends[Slice(key, sliceBits) + 1]++;
        }

        for (int slice = 1; slice < ends.Length; slice++)
        {
            ends[slice] += ends[slice - 1];
        }

        ulong[] entries = AtLeast(ref _entries, rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            entries[ends[Slice(keys[i], sliceBits)]++] = ((ulong)keys[i] << 32) | (uint)rows[i];
        }

        for (int slice = 0, start = 0; slice < 1 << sliceBits; start = ends[slice++])
        {
            VisitSlice(DropLone(entries.AsSpan(start..ends[slice])), visit);
        }
    }

    private static int Slice(uint key, int bits) => (int)((ulong)(key * 0x85EBCA6B) >> (32 - bits));

    private static T[] AtLeast<T>(ref T[] array, int length)
        where T : unmanaged => array.Length >= length ? array : array = LargeArray.Allocate<T>(length);

    /// <summary>
    /// Most rows share their key with none. Two bitmaps find nearly all of those without a branch, where the hash table
    /// would guess wrong at every other row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<ulong> DropLone(Span<ulong> entries)
    {
        const int Bits = 16;
        Span<ulong> once = stackalloc ulong[1 << (Bits - 6)], twice = stackalloc ulong[1 << (Bits - 6)];
        foreach (ulong entry in entries)
        {
            int place = Place(entry);
            twice[place >> 6] |= once[place >> 6] & (1UL << place);
            once[place >> 6] |= 1UL << place;
        }

        int kept = 0;
        foreach (ulong entry in entries)
        {
            int place = Place(entry);
            entries[kept] = entry;
            kept += (int)(twice[place >> 6] >> place) & 1;
        }

        return entries[..kept];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Place(ulong entry) => (int)(((uint)(entry >> 32) * 0x27D4EB2F) >> (32 - Bits));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitSlice(ReadOnlySpan<ulong> entries, Visitor visit)
    {
        // A slot holds 1 + the first entry with its key; later ones are linked behind that entry.
        int bits = BitOperations.Log2((uint)entries.Length | 1) + 4;
        Span<int> heads = AtLeast(ref _heads, 1 << bits).AsSpan(0, 1 << bits);
        Span<int> links = AtLeast(ref _links, 2 * entries.Length).AsSpan(0, entries.Length);
        Span<int> shared = _links.AsSpan(entries.Length, entries.Length);
        heads.Clear();
        links.Clear();
        int sharedCount = 0;
        for (int i = 0; i < entries.Length; i++)
        {
            uint key = (uint)(entries[i] >> 32);
            int slot = (int)((key * 0xC2B2AE35) >> (32 - bits));
            while (heads[slot] != 0 && (uint)(entries[heads[slot] - 1] >> 32) != key)
            {
                slot = (slot + 1) & (heads.Length - 1);
            }

            int first = heads[slot] - 1;
            if (first < 0)
            {
                heads[slot] = i + 1;
                continue;
            }

            if (links[first] == 0)
            {
                shared[sharedCount++] = first;
            }

            (links[i], links[first]) = (links[first], i);
        }

        // Each bucket's first entry gives way to where the bucket ends among the members.
        int[] members = AtLeast(ref _members, entries.Length);
        int count = 0;
        foreach (ref int bucket in shared[..sharedCount])
        {
            int entry = bucket;
            do
            {
                members[count++] = (int)entries[entry];
                entry = links[entry];
            }
            while (entry != 0);
            bucket = count;
        }

        visit(members.AsSpan(0, count), shared[..sharedCount]);
    }
}
