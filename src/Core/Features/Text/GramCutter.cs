using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Features.Text;

/// <summary>Cuts cells into hashed character 3-grams. One thread's scratch space.</summary>
internal sealed class GramCutter
{
    private int[] _folded = [];
    private uint[] _grams = [];

    /// <summary>The grams in reading order, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<uint> Cut(ReadOnlySpan<char> cell, bool keepPunctuation)
    {
        int room = (cell.Length * TextFolder.MaxGrowth) + 2;
        if (_folded.Length < room)
        {
            (_folded, _grams) = (new int[2 * room], new uint[2 * room]);
        }

        int length = TextFolder.Fold(cell, keepPunctuation, _folded), count = 0;
        for (int i = 2; i < length; i++)
        {
            _grams[count++] = (uint)(Mix.Scramble(((ulong)_folded[i - 2] << 42) + ((ulong)_folded[i - 1] << 21) + (ulong)_folded[i]) >> 32);
        }

        return _grams.AsSpan(0, count);
    }
}
