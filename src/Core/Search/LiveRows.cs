using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using SignFull.Core.Common;
using SignFull.Core.Search.Kernels;

namespace SignFull.Core.Search;

/// <summary>
/// The rows of a set that are worth scanning for a top k. No bound can tell equal codes apart, so a large group of
/// them would be scored in full by every query near it; but ties go by index, so only the first k of a group can be
/// hits. Finding the groups costs a pass over the set, which is put off until scoring has cost several.
/// </summary>
internal sealed class LiveRows(SketchSet stored, int top)
{
    private const int PassesBeforeThinning = 8;

    private volatile ulong[] _strips = stored.CopyLiveRows();
    private long _scoresLeft = top < stored.Count ? (long)PassesBeforeThinning * stored.Count : long.MaxValue;

    public long Version { get; } = stored.Version;

    public ReadOnlySpan<ulong> Of(int block) => _strips.AsSpan(block * BlockLayout.Strips, BlockLayout.Strips);

    /// <summary>Counts rows scored in full. Safe on any thread: the others scan on while one thins.</summary>
    public void Charge(int scores, Work work)
    {
        long left = Interlocked.Add(ref _scoresLeft, -scores);
        if (left < 0 && left + scores >= 0)
        {
            _strips = Thinned(work);
        }
    }

    private ulong[] Thinned(Work work)
    {
        ulong[] strips = [.. _strips];
        var copies = new Dictionary<UInt128, int>();
        byte[] code = new byte[stored.Sketcher.ByteCount];
        for (int strip = 0; strip < strips.Length; strip++)
        {
            work.Token.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> block = stored.Block(strip / BlockLayout.Strips);
            for (ulong rows = strips[strip]; rows != 0; rows &= rows - 1)
            {
                int row = BitOperations.TrailingZeroCount(rows);
                BlockLayout.Read(block, (strip % BlockLayout.Strips * BlockLayout.StripRows) + row, code);
                if (++CollectionsMarshal.GetValueRefOrAddDefault(copies, XxHash128.HashToUInt128(code), out _) > top)
                {
                    strips[strip] &= ~(1UL << row);
                }
            }
        }

        return strips;
    }
}
