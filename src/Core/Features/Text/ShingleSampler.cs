using System.Runtime.CompilerServices;
using SignFull.Core.Common;

namespace SignFull.Core.Features.Text;

/// <summary>
/// Of a text's distinct runs of eight characters, picks those with the smallest hashes. Two texts pick
/// the same ones from the passages they share, so a sample of fixed size stands for any length.
/// </summary>
internal sealed class ShingleSampler
{
    public const int MaxCount = 1024;

    private const int Width = 8;

    private readonly ulong[] _hashes = new ulong[4 * MaxCount];

    /// <summary>At most <paramref name="count"/> hashes, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<ulong> Sample(ReadOnlySpan<int> letters, int count)
    {
        ulong window = 0, cutoff = ulong.MaxValue;
        int held = 0;
        foreach (int letter in letters)
        {
            // A letter's hash has been shifted out after Width steps.
            window = (window << (64 / Width)) + Mix.Scramble((ulong)letter);
            ulong hash = Mix.Scramble(window);
            if (hash >= cutoff)
            {
                continue;
            }

            _hashes[held++] = hash;
            if (held == _hashes.Length)
            {
                held = KeepSmallest(held, count);
                cutoff = held == count ? _hashes[held - 1] : cutoff;
            }
        }

        return _hashes.AsSpan(0, KeepSmallest(held, count));
    }

    private int KeepSmallest(int held, int count) => Math.Min(_hashes.AsSpan(0, held).SortDistinct(), count);
}
