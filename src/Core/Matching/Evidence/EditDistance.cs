using System.Runtime.CompilerServices;

namespace SignFull.Core.Matching.Evidence;

/// <summary>
/// Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment), by Hyyrö's
/// bit-parallel method. The libraries that count a swap as one edit allocate a table for every pair.
/// </summary>
internal static class EditDistance
{
    public const int MaxLength = 64;

    /// <returns>The longer length, if more than <see cref="MaxLength"/> characters differ on both sides.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Between(ReadOnlySpan<char> one, ReadOnlySpan<char> other)
    {
        int start = one.CommonPrefixLength(other);
        one = one[start..];
        other = other[start..];
        while (!one.IsEmpty && !other.IsEmpty && one[^1] == other[^1])
        {
            one = one[..^1];
            other = other[..^1];
        }

        ReadOnlySpan<char> pattern = one.Length <= other.Length ? one : other,
            text = one.Length <= other.Length ? other : one;
        if (pattern.IsEmpty || pattern.Length > MaxLength)
        {
            return text.Length;
        }

        Span<ulong> places = stackalloc ulong[128];
        for (int i = 0; i < pattern.Length; i++)
        {
            places[pattern[i] < 128 ? pattern[i] : 0] |= 1UL << i;
        }

        ulong up = ulong.MaxValue, down = 0, diagonal = 0, previous = 0, last = 1UL << (pattern.Length - 1);
        int distance = pattern.Length;
        foreach (char letter in text)
        {
            ulong equal = letter is > '\0' and < '\x80' ? places[letter] : PlacesOf(letter, pattern);
            ulong swapped = ((~diagonal & equal) << 1) & previous;
            diagonal = (((equal & up) + up) ^ up) | equal | down | swapped;
            ulong plus = down | ~(diagonal | up), minus = diagonal & up;
            distance += ((plus & last) != 0 ? 1 : 0) - ((minus & last) != 0 ? 1 : 0);
            plus = (plus << 1) | 1;
            (up, down, previous) = ((minus << 1) | ~(diagonal | plus), plus & diagonal, equal);
        }

        return distance;
    }

    private static ulong PlacesOf(char letter, ReadOnlySpan<char> pattern)
    {
        ulong places = 0;
        for (int i = 0; i < pattern.Length; i++)
        {
            places |= pattern[i] == letter ? 1UL << i : 0;
        }

        return places;
    }
}
