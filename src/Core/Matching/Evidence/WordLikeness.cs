using System.Numerics;
using System.Runtime.CompilerServices;
using SignFull.Core.Matching.Columns;

namespace SignFull.Core.Matching.Evidence;

/// <summary>How far one word may be another: mistyped, cut short, or as a nickname.</summary>
internal static class WordLikeness
{
    private const float Nickname = 0.9f, Prefix = 0.7f, Initial = 0.6f, Abbreviation = 0.6f, LongerCode = 0.8f;

    /// <summary>From 0 to 1, for two words that are not equal.</summary>
    /// <param name="isVariant">Whether the difference is on purpose.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Of(Field field, in Word word, Field otherField, in Word other, out bool isVariant)
    {
        isVariant = true;
        if (word.Length > other.Length)
        {
            return Of(otherField, other, field, word, out isVariant);
        }

        ReadOnlySpan<char> shorter = field.TextOf(word), longer = otherField.TextOf(other);
        if (word.Name > 0 && other.Name > 0)
        {
            // Maria and Mario are two people, however alike they look.
            return GivenNames.AreRelated(word.Name, other.Name) ? Nickname : 0;
        }

        if (word.Role == WordRole.Generation || other.Role == WordRole.Generation)
        {
            return 0;
        }

        if (word.HasDigits && other.HasDigits)
        {
            return IsCodeWithMore(shorter, longer) ? LongerCode : 0;
        }

        if (shorter[0] == longer[0] && !word.HasDigits && !other.HasDigits && shorter[0] < 0xE00
            && Shortens(shorter, longer) is > 0 and var credit)
        {
            return credit;
        }

        isVariant = false;
        int allowed = longer.Length < 3 ? 0 : shorter.Length < 5 ? 1 : shorter.Length < 9 ? 2 : 3;
        if (longer.Length - shorter.Length > allowed
            || BitOperations.PopCount(word.Letters ^ other.Letters) > 2 * allowed)
        {
            return 0;
        }

        int edits = EditDistance.Between(shorter, longer);
        return edits <= allowed ? 1 - ((float)edits / longer.Length) : 0;
    }

    // As a model number with and without its maker's prefix or its colour.
    private static bool IsCodeWithMore(ReadOnlySpan<char> shorter, ReadOnlySpan<char> longer)
    {
        int at = shorter.Length < 4 ? -1 : longer.IndexOf(shorter, StringComparison.Ordinal);
        int end = at + shorter.Length;
        return at >= 0 && (at == 0 || !ContinuesNumber(longer[at - 1], longer[at]))
            && (end == longer.Length || !ContinuesNumber(longer[end - 1], longer[end]));

        static bool ContinuesNumber(char before, char after) => !char.IsLetter(before) && !char.IsLetter(after);
    }

    private static float Shortens(ReadOnlySpan<char> shorter, ReadOnlySpan<char> longer)
    {
        if (shorter.Length == 1)
        {
            return Initial;
        }

        if (longer.Length < shorter.Length + 2)
        {
            return 0;
        }

        if (longer.StartsWith(shorter))
        {
            return shorter.Length > 2 ? Prefix : Initial;
        }

        int found = 0;
        foreach (char letter in longer)
        {
            found += found < shorter.Length && shorter[found] == letter ? 1 : 0;
        }

        return found == shorter.Length && !shorter[1..].ContainsAny("aeiou") ? Abbreviation : 0;
    }
}
