using System.Runtime.CompilerServices;
using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Evidence;

/// <summary>
/// Finds each word of two values in the other, in any order: as it is, split or closed up, as a variant or with a typo.
/// </summary>
internal static class WordAlignment
{
    // Between two long texts, looking for typos would cost more than all else and add nothing.
    private const int MaxFuzzyPairs = 1024;

    public static void Align(ref WordSide left, ref WordSide right)
    {
        int loneLeft = CreditEqual(ref left, right.Field!), loneRight = CreditEqual(ref right, left.Field!);
        if (loneLeft == 0 || loneRight == 0 || loneLeft * loneRight > MaxFuzzyPairs)
        {
            return;
        }

        CreditRuns(ref left, ref right);
        CreditRuns(ref right, ref left);
        CreditAlike(ref left, ref right);
    }

    /// <returns>How many words are left.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CreditEqual(ref WordSide side, Field other)
    {
        int lone = 0;
        for (int i = 0; i < side.Words.Length; i++)
        {
            side.Credits[i] = other.Has(side.Words[i]) ? 1 : 0;
            lone += side.Credits[i] == 0 ? 1 : 0;
        }

        return lone;
    }

    /// <summary>
    /// Credits a word that is a run of the other side's words: AB17 and AB-17, or NRA and National Recreation Area.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CreditRuns(ref WordSide side, ref WordSide other)
    {
        for (int i = 0; i < side.Words.Length; i++)
        {
            ReadOnlySpan<char> word = side.Field!.TextOf(side.Words[i]);
            for (int first = 0; first < other.Words.Length - 1 && side.Credits[i] == 0 && word.Length > 1; first++)
            {
                if (other.Field!.Text[other.Words[first].Start] != word[0])
                {
                    continue;
                }

                int end = EndOfRun(word, other.Field, first);
                float credit = end > 0 ? 1 : 0.7f;
                end = end > 0 || side.Words[i].HasDigits ? end : EndOfInitials(word, other.Field, first);
                for (int at = first; at < end; at++)
                {
                    other.Variant += other.Credits[at] == 0 && credit < 1 ? other.Words[at].Bits : 0;
                    (side.Credits[i], other.Credits[at]) = (credit, Math.Max(other.Credits[at], credit));
                }
            }
        }
    }

    private static int EndOfRun(ReadOnlySpan<char> word, Field field, int first)
    {
        int start = field.Words[first].Start;
        for (int last = first + 1; last < field.Words.Length && field.Text.AsSpan(start).StartsWith(word); last++)
        {
            if (field.Words[last].Start + field.Words[last].Length - start == word.Length)
            {
                return last + 1;
            }
        }

        return 0;
    }

    private static int EndOfInitials(ReadOnlySpan<char> word, Field field, int first)
    {
        int found = 0, at = first;
        for (; at < field.Words.Length && found < word.Length; at++)
        {
            if (field.Text[field.Words[at].Start] == word[found])
            {
                found++;
            }
            else if (field.Words[at].Role != WordRole.Weak)
            {
                return 0;
            }
        }

        return found == word.Length ? at : 0;
    }

    // Each word takes its best partner, so that the result is the same from either side.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CreditAlike(ref WordSide left, ref WordSide right)
    {
        Span<float> before = stackalloc float[right.Words.Length];
        right.Credits.CopyTo(before);
        for (int i = 0; i < left.Words.Length; i++)
        {
            for (int j = left.Credits[i] > 0 ? before.Length : 0; j < before.Length; j++)
            {
                bool isVariant = false;
                float credit = before[j] > 0
                    ? 0
                    : WordLikeness.Of(left.Field!, left.Words[i], right.Field!, right.Words[j], out isVariant);
                if (credit > 0)
                {
                    left.Variant += isVariant && left.Credits[i] == 0 ? left.Words[i].Bits : 0;
                    right.Variant += isVariant && right.Credits[j] == 0 ? right.Words[j].Bits : 0;
                    (left.Credits[i], right.Credits[j]) =
                        (Math.Max(left.Credits[i], credit), Math.Max(right.Credits[j], credit));
                }
            }
        }
    }
}
